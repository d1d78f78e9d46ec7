"""The output of Slurm's `sacct`, with a header: bar-separated, fixed-width, or saved as a table."""

import re
from collections import Counter
from dataclasses import replace

from ptsched.errors import InputError
from ptsched.formats.headings import column_named, find
from ptsched.formats.table import Choices, Roles, Stated, Table, log_notices, transposed
from ptsched.words import count

COMMAND = "sacct -X -P --noconvert -S 2026-01-01 -o JobID,JobName,State,Elapsed,AllocCPUS,NNodes"

_IDS = ("jobid", "jobidraw")
_TIMES = ("elapsedraw", "elapsed")
_WIDTHS = ("alloccpus", "ncpus", "reqcpus", "alloctres", "allocnodes", "nnodes", "reqnodes")
_OTHERS = ("jobname", "partition", "account", "exitcode", "state", "maxrss", "nodelist")
_FREE_TEXT = ("jobname", "submitline", "comment", "constraints", "workdir")
_STEP_NAMES = ("batch", "extern", "interactive")
_NO_MOMENT = ("", "unknown", "none")


def is_sacct(header: list[str]) -> bool:
    """Slurm's own field names, and no everyday heading in the place of one."""
    names = {heading.strip().lower() for heading in header[:200]}
    known = {*_IDS, *_TIMES, *_WIDTHS, *_OTHERS}
    everyday = [header[c] for role in ("time", "width") for c in find(role, header[:200])]
    if any(heading.strip().lower() not in known for heading in everyday):
        return False
    if names & set(_IDS):
        return len(names & known) >= 2 or {"start", "end"} <= names
    return bool(names & set(_TIMES) and names & set(_WIDTHS))


def split_sacct(lines: list[str]) -> Table | None:
    """sacct's own two layouts, in which nothing is quoted. None for any other text."""
    for index, line in enumerate(lines[:20]):
        rule = lines[index + 1] if index + 1 < len(lines) else ""
        if "|" in line and not line.startswith("|") and is_sacct(line[:5000].split("|")):
            return _bar_separated(lines, index)
        if re.fullmatch(r"[- ]*- -[- ]*", rule[:5000]) and is_sacct(line[:5000].split()):
            spans = [slice(*run.span()) for run in re.finditer("-+", rule[:5000])]
            numbers = [n for n in range(index + 2, len(lines)) if lines[n].strip()]
            columns = [[lines[n][span].strip() for n in numbers] for span in spans]
            header = [line[span].strip() for span in spans]
            return Table("", [*columns], [n + 1 for n in numbers], header)
    return None


def _bar_separated(lines: list[str], top: int) -> Table:
    header = [heading.strip() for heading in lines[top].split("|")]
    names, width = [heading.lower() for heading in header], len(header)
    free = next((names.index(name) for name in _FREE_TEXT if name in names), None)
    rows, numbers, faults = [], [], {}
    for number, line in enumerate(lines[top + 1 :], top + 2):
        if not line.strip() or line == lines[top]:
            continue
        row = line.split("|")
        if len(row) > width and free is not None:  # the extra bars are part of the name
            end = free + len(row) - width + 1
            row[free:end] = ["|".join(row[free:end])]
        if len(row) != width:
            faults[number] = f"the row has {count(len(row), 'field')}, and the header {width}"
        rows.append(row)
        numbers.append(number)
    return Table("", transposed(rows, width), numbers, header, faults=faults)


def read_sacct(table: Table, choices: Choices) -> Table:
    """One row for each allocation that ran."""
    names = [heading.lower() for heading in table.header or ()]

    def first(*wanted: str) -> int | None:
        return next((names.index(name) for name in wanted if name in names), None)

    def cells(*wanted: str) -> list[str]:
        c = first(*wanted)
        return [""] * len(table) if c is None else [cell.strip() for cell in table.columns[c]]

    time, width = first(*_TIMES), first(*_WIDTHS)
    if choices.width_column is not None:
        width = column_named(table, choices.width_column)
    if width is None:
        raise _missing("a width (AllocCPUS, NCPUS or NNodes)")
    if time is None and choices.time_column is None and not {"start", "end"} <= set(names):
        raise _missing("a time (Elapsed, ElapsedRaw, or Start and End)")
    table.columns[width] = [_count(cell) for cell in table.columns[width]]

    ids, job_names, states = cells(*_IDS), cells("jobname"), cells("state")
    times, starts, ends = cells(*_TIMES), cells("start"), cells("end")
    never_ran: Counter[str] = Counter()
    dropped, steps, running = [], 0, 0
    for r, line in enumerate(table.lines):
        if line in table.faults:
            continue
        state = states[r].split(" ")[0].rstrip("+").lower()
        if _is_step(ids[r], job_names[r]):
            steps += 1
        elif reason := _why_not(
            time is None, times[r], starts[r], ends[r], table.columns[width][r]
        ):
            never_ran[f"{state} {reason}".strip()] += 1
        else:
            running += state == "running"
            continue
        dropped.append(r)

    notices = [f"The width is from the column {table.title(width)}.", *log_notices(never_ran)]
    if steps:
        notices.append(f"Left out {count(steps, 'job step')}: a step is part of its job.")
    if running:
        notices.append(f"For {count(running, 'job')} still running, the time is the time so far.")
    if first(*_IDS) is None:
        notices.append(f"Without JobID, steps cannot be told from jobs. This gives it: {COMMAND}")
    labels = [f"{job} {name}".strip() for job, name in zip(ids, job_names, strict=True)]
    table = replace(
        table,
        kind="Slurm sacct log",
        columns=[*table.columns, labels],
        header=[*(table.header or ()), "ID and name"],
        roles=Roles(time, width, len(table.columns)),
        stated=table.stated | {"unit": Stated("s", "sacct"), "decimal": Stated(".", "sacct")},
        notices=table.notices + notices,
    ).without(dropped)
    _refuse_cut_ids(table, first(*_IDS))
    return table


def _missing(what: str) -> InputError:
    return InputError(f"this sacct log has no column for {what}. This gives it:\n  {COMMAND}")


def _count(cell: str) -> str:
    """The CPUs in a TRES list, and 2048 for the 2K that sacct prints without --noconvert."""
    if cell.isdigit():
        return cell
    if tres := re.search(r"(?:^|,)cpu=([\d.K]+)", cell):
        cell = tres[1]
    short = re.fullmatch(r"([0-9]{1,6}(?:\.[0-9]{1,2})?)K", cell.strip())
    return str(round(float(short[1]) * 1024)) if short else cell


def _is_step(job_id: str, name: str) -> bool:
    # A narrow column cuts a long ID off before its dot, and marks that with a plus.
    return "." in job_id or (name in _STEP_NAMES and (not job_id or job_id.endswith("+")))


def _why_not(from_span: bool, elapsed: str, start: str, end: str, width: str) -> str | None:
    if from_span and start.lower() in _NO_MOMENT:
        return "with no start"
    if from_span and end.lower() in _NO_MOMENT:
        return "with no end yet"
    if start == end if from_span else elapsed and not elapsed.strip("0:-."):
        return "with no elapsed time"
    return "with nothing allocated" if width.strip() == "0" else None


def _refuse_cut_ids(table: Table, column: int | None) -> None:
    if column is not None:
        cut = Counter(job for job in table.columns[column] if job.endswith("+"))
        if max(cut.values(), default=0) > 1:
            raise _missing("whole job IDs: some are cut off at a +, so steps look like jobs")
