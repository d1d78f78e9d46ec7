"""What people call the columns, and which column is which."""

import re
import unicodedata
from collections.abc import Sequence

from ptsched.errors import InputError, quoted
from ptsched.formats.cells import UNIT_OF, is_numeric, tidy
from ptsched.formats.table import Choices, Roles, Table

# The surest name comes first.
_NAMES = {
    "time": """p pj processingtime runtime duration runningtime executiontime exectime elapsed
        elapsedtime elapsedraw walltime wallclock wallclocktime dauer laufzeit bearbeitungszeit
        duree duracion durata time zeit temps tiempo length height seconds minutes hours days
        h t""",
    "width": """q qj machines machinerequirement width cores cpus ncpus alloccpus processors procs
        ncores nprocs slots maschinen kerne prozessoren coeurs maquinas nodes nnodes knoten noeuds
        nodos size threads tasks gpus workers servers demand breite share w""",
    "name": "name jobname taskname job task auftrag aufgabe nom nombre label title jobid taskid id "
    "jobnumber item j nr no",
    "start": "start starttime begin beginn startsat",
    "end": "end endtime finish finishtime ende completion completiontime endsat",
    "cluster": "cluster",
    "allocation": "allocation",
    "unit": "unit units timeunit",
    "other": """memory mem ram priority prio cost price user owner uid group queue submit submittime
        wait waittime arrival arrivaltime release releasetime deadline due date year status""",
}
_RANKS = {role: {name: i for i, name in enumerate(n.split())} for role, n in _NAMES.items()}
_FILLER_WORDS = """number num no n of in anzahl count required requested req needed allocated alloc
    used job task estimated est expected actual total per"""
_FILLERS = frozenset(_FILLER_WORDS.split())
_SINGULARS = {"machine", "core", "cpu", "processor", "proc", "node", "thread", "gpu", "slot"}


def _words(heading: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|[A-Z]{2})", " ", heading[:100])
    bare = unicodedata.normalize("NFKD", tidy(spaced)).encode("ascii", "ignore").decode()
    return re.findall(r"[a-z0-9]+", re.sub(r"(?<=\S)\s*[(\[].*", "", bare))


def rank(role: str, heading: str) -> int | None:
    """How surely the heading names the role, 0 being surest. None if it does not."""
    words, ranks = _words(heading), _RANKS[role]
    core = [word for word in words if word not in _FILLERS]
    spellings = ["".join(words), "".join(core)]
    if role != "width" and len(core) > 1 and core[-1] in UNIT_OF:
        spellings.append("".join(core[:-1]))
    if role == "width" and spellings[1] in _SINGULARS:
        # "node" may well be a node's number, so it ranks after all plurals.
        return ranks[spellings[1] + "s"] + (len(ranks) if core == words else 0)
    return next((ranks[s] for s in spellings if s in ranks), None)


def find(role: str, header: Sequence[str] | None) -> list[int]:
    """The columns that the header names for the role, the surest first."""
    ranks = [(rank(role, heading), c) for c, heading in enumerate(header or ()) if heading]
    return [c for _, c in sorted((r, c) for r, c in ranks if r is not None)]


def unit_in(heading: str) -> str | None:
    """The unit of time in a heading such as "Duration (min)" or "runtime_s"."""
    words = re.findall(r"[a-z]+", tidy(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", heading[:100])))
    if not words or ":" in heading.strip(": ") or words in (["h"], ["d"], ["m"], ["s"]):
        return None
    return UNIT_OF.get(words[-1])


def column_named(table: Table, choice: str | int) -> int:
    """The column that the user means by a heading, a part of one, or a number from 1."""
    wanted, titles = tidy(str(choice)), [tidy(heading) for heading in table.header or ()]
    if wanted in titles and not isinstance(choice, int):
        return titles.index(wanted)
    if wanted in map(str, range(1, len(table.columns) + 1)):
        return int(wanted) - 1
    if len(close := [c for c, title in enumerate(titles) if wanted and wanted in title]) == 1:
        return close[0]
    raise InputError(f"there is no column {quoted(choice)}. {_listed(table)}")


def choose_roles(table: Table, choices: Choices) -> tuple[Roles, list[str]]:
    """The user's choice, else the format's, else the headings', else the columns of numbers."""
    notices: list[str] = []
    numeric = [c for c in range(len(table.columns)) if _is_numeric(table.columns[c])]
    given = (choices.time_column, choices.width_column, choices.name_column)
    chosen = [None if choice is None else column_named(table, choice) for choice in given]
    for index, role in enumerate(Roles._fields):
        if chosen[index] is not None:
            continue
        if table.roles:
            chosen[index] = table.roles[index]
            continue
        named = [c for c in find(role, table.header) if c not in chosen]
        if role != "name" and len(with_numbers := [c for c in named if c in numeric]) > 0:
            named = with_numbers
            if len(named) > 1:
                first, second = (quoted(table.title(c)) for c in named[:2])
                notices.append(f"The {role} is from the column {first}, and not from {second}.")
        chosen[index] = named[0] if named else None

    time, width, name = chosen
    has_span = find("start", table.header) and find("end", table.header)
    if width is None or (time is None and not has_span):
        time, width, notice = _by_numbers(table, numeric, time, width, bool(has_span))
        notices.append(notice)
    if time == width:
        raise InputError(f"the time and the width cannot both be the column {table.title(width)}")
    if name is None and not table.roles:
        name = _name_column(table, numeric, {time, width})
    known = {time, width, name, *(c for role in _NAMES for c in find(role, table.header))}
    unknown = [c for c in numeric if c not in known and table.header and table.header[c]]
    if unknown and not table.roles:  # such as "cores per node" or "count", which may matter
        titles = ", ".join(quoted(table.title(c)) for c in unknown[:5]) + ", …" * (len(unknown) > 5)
        notices.append(f"Ignored the numbers under {titles}: each row is one job, with one width.")
    return Roles(time, width, name), notices


def _is_numeric(column: Sequence[str]) -> bool:
    sample = [cell for cell in column[:30] if cell.strip()]
    return bool(sample) and 2 * sum(map(is_numeric, sample)) >= len(sample)


def _by_numbers(
    table: Table, numeric: list[int], time: int | None, width: int | None, has_span: bool
) -> tuple[int | None, int, str]:
    other = {c for role in _NAMES.keys() - {"time", "width"} for c in find(role, table.header)}
    spare = [c for c in numeric if c not in {time, width, *other}]
    missing = ["time"] * (time is None and not has_span) + ["width"] * (width is None)
    if len(spare) > len(missing) and _counts_up(table.columns[spare[0]]):
        spare.pop(0)
    elif len(spare) < len(missing) == len(table.columns) == 2:
        spare = [0, 1]  # so that bad values are named by line
    if len(spare) != len(missing):
        hints = {"time": "p, time or duration", "width": "q, machines or cores"}
        wanted = " and ".join(f"the {role} (call it {hints[role]})" for role in missing)
        raise InputError(f"no column is named as {wanted}. {_listed(table)} Rename or choose one.")
    taken = dict(zip(missing, spare, strict=True))
    told = " and ".join(f"column {table.title(c)} as the {role}" for role, c in taken.items())
    width = taken["width"] if width is None else width
    return taken.get("time", time), width, f"The headings do not say, so ptsched took {told}."


def _counts_up(column: Sequence[str]) -> bool:
    head = [cell.strip() for cell in column[:30]]
    if not all(cell.isascii() and cell.isdigit() and len(cell) < 20 for cell in head):
        return False
    return [int(cell) - int(head[0]) for cell in head] == list(range(len(head)))


def _name_column(table: Table, numeric: list[int], used: set[int | None]) -> int | None:
    """The first column with anything in it, unless it has another use."""
    first = next((c for c, column in enumerate(table.columns) if any(column[:30])), None)
    used |= {c for role in _NAMES for c in find(role, table.header)}
    if first is None or first in used:
        return None
    return first if first not in numeric or table.header is None else None


def _listed(table: Table) -> str:
    if not table.header:
        return f"The columns are 1 to {len(table.columns)}."
    titles = ", ".join(quoted(heading.strip()) for heading in table.header[:20] if heading.strip())
    return f"The columns are {titles}."
