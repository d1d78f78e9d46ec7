"""The Standard Workload Format of the Parallel Workloads Archive, version 2.2."""

import re
from collections import Counter
from itertools import islice

from ptsched.formats.cells import is_numeric
from ptsched.formats.table import Roles, Stated, Table, log_notices, transposed
from ptsched.words import count

_FIELDS = 18
_JOB, _RUN_TIME, _ALLOCATED, _REQUESTED, _STATUS = 0, 3, 4, 7, 10
_PARTS = ("2", "3", "4")  # statuses of the parts of a job that was checkpointed or swapped out
_HEADER = re.compile(r";\s*(MaxProcs|MaxNodes|MaxJobs|Version)\s*:\s*(\S*)", re.IGNORECASE)
_ZERO = re.compile(r"0+(\.0*)?")


def is_swf(lines: list[str]) -> bool:
    if any(_HEADER.match(line.lstrip()) for line in lines[:200]):
        return True
    entries = (line for line in lines if line.strip() and not line.lstrip().startswith(";"))
    head = [line[:1000].split() for line in islice(entries, 5)]
    fitting = [len(row) >= _FIELDS and all(map(is_numeric, row[:5])) for row in head]
    return bool(head) and fitting[0] and 2 * sum(fitting) > len(head)


def read_swf(lines: list[str]) -> Table:
    sizes: dict[str, Stated] = {}
    never_ran: Counter[str] = Counter()
    rows: list[tuple[str, str, str]] = []
    numbers, parts, faults = [], [], {}
    for number, line in enumerate(lines, 1):
        fields = line.split(None, _STATUS + 1)
        if not fields:
            continue
        if fields[0].startswith(";"):
            if (size := _HEADER.match(line.lstrip())) and not _unknown(size[2]):
                sizes.setdefault(size[1].lower(), Stated(size[2], f"line {number}"))
            continue
        if len(fields) <= _REQUESTED:
            faults[number] = f"the row has {count(len(fields), 'field')}, and SWF has {_FIELDS}"
            fields += [""] * _FIELDS
        time = fields[_RUN_TIME]
        width = fields[_REQUESTED] if _unknown(fields[_ALLOCATED]) else fields[_ALLOCATED]
        if number not in faults and (_unknown(time) or _unknown(width)):
            never_ran[_reason(time)] += 1
            continue
        if len(fields) > _STATUS and fields[_STATUS] in _PARTS:
            parts.append(len(rows))
        rows.append((fields[_JOB], time, width))
        numbers.append(number)

    header = ["job", "run time", "processors"]
    table = Table("SWF log", transposed(rows, 3), numbers, header, roles=Roles(1, 2, 0))
    table.faults, table.notices = faults, log_notices(never_ran)
    table.stated = {"unit": Stated("s", "SWF"), "decimal": Stated(".", "SWF")}
    if machines := sizes.get("maxprocs") or _nodes_as_machines(sizes.get("maxnodes"), table):
        table.stated["machines"] = machines
    return _without_parts(table, parts)


def _unknown(field: str) -> bool:
    return field[:1] in "-0" and (field in ("-1", "-1.0", "-1.00") or bool(_ZERO.fullmatch(field)))


def _reason(time: str) -> str:
    if not _unknown(time):
        return "with no processors"
    return "with no run time" if time.startswith("-") else "with a run time of 0"


def _nodes_as_machines(nodes: Stated | None, table: Table) -> Stated | None:
    """MaxNodes, unless the jobs show that a node has several processors."""
    widths = [int(q) for q in set(table.columns[2]) if q.isdecimal() and len(q) < 20]
    if nodes and nodes.text.isdecimal() and max(widths, default=0) > int(nodes.text[:20]):
        table.notices.append(
            "Some jobs use more processors than MaxNodes, so it is not taken as m."
        )
        return None
    return nodes


def _without_parts(table: Table, parts: list[int]) -> Table:
    """A job that ran in parts also has a line for the whole, which is the one that counts."""
    if not parts:
        return table
    ids = table.columns[0]
    wholes = Counter(ids) - Counter(ids[row] for row in parts)
    return table.without([r for r in parts if ids[r] in wholes], "parts of a job listed whole")
