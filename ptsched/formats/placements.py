"""A schedule in a file: the jobs of a Reading, and where its other columns put them."""

import re
from fractions import Fraction

from ptsched.allocation.sweep import Ranges
from ptsched.errors import InputError
from ptsched.formats.headings import find
from ptsched.formats.jobs import WIDEST_JOB, Reading, unit_of
from ptsched.formats.table import BadRows, Choices, Fault, Table
from ptsched.formats.values import exact, read_times
from ptsched.limits import MAX_CLUSTERS
from ptsched.result import Result
from ptsched.times import Time, plain
from ptsched.verify import verify
from ptsched.words import SECONDS

_RANGE = re.compile(r"([0-9]{1,13})(?:-([0-9]{1,13}))?")


def has_schedule(reading: Reading) -> bool:
    return "log" not in reading.table.kind and bool(find("start", reading.table.header))


def read_schedule(reading: Reading, choices: Choices) -> Result:
    """The checked result. Its `faults` say what is wrong, if it is infeasible."""
    if not has_schedule(reading):
        raise InputError("this is not a schedule: it has no column named start")
    table, instance = reading.table, reading.instance
    notices: list[str] = []
    starts = _times(reading, find("start", table.header)[0])
    ends = next((_times(reading, c) for c in find("end", table.header)), None)
    allocation = next((_allocation(table, c) for c in find("allocation", table.header)), None)
    clusters = _clusters(table, notices)

    if reading.machines_from == WIDEST_JOB:
        if not allocation:
            raise InputError("the schedule does not say how many machines there are: give m")
        m = max(instance.machines, *(right for ranges in allocation for _, right in ranges))
        instance = instance.on(machines=m)
        instance.notices = (
            *(notice for notice in instance.notices if WIDEST_JOB not in notice),
            f"The number of machines, {m:,}, is taken from the highest machine number.",
        )
    if choices.clusters is None and "clusters" not in table.stated:
        instance = instance.on(clusters=max(clusters))
    for column in find("cluster", table.header)[:1]:
        cause = f"is beyond the last cluster, {instance.clusters:,}"
        _refuse(table, column, {r: cause for r, c in enumerate(clusters) if c > instance.clusters})
    claimed = table.stated["algorithm"].text if "algorithm" in table.stated else None
    return verify(instance, starts, clusters, ends, allocation, claimed, notices)


def _refuse(table: Table, column: int, causes: dict[int, str]) -> None:
    if causes:
        cells = table.columns[column]
        raise BadRows(
            table, [Fault(table.lines[r], column, cells[r], c) for r, c in causes.items()]
        )


def _times(reading: Reading, column: int) -> list[Time]:
    table, unit = reading.table, reading.instance.unit
    own_unit = unit_of(table, column) or unit
    values = read_times(table.columns[column], reading.marks, own_unit, table.title(column))
    values.refuse(values.values < 0, "is before time 0")
    _refuse(table, column, values.faults)
    if unit and values.unit and values.unit != unit:
        factor = Fraction(SECONDS[values.unit]) / SECONDS[unit]
        return [plain(time * factor) for time in exact(values)]
    return exact(values)


def _clusters(table: Table, notices: list[str]) -> list[int]:
    """Numbers from 1. Clusters that have names, or count from 0, are renumbered."""
    if not (columns := find("cluster", table.header)):
        return [1] * len(table)
    cells = [cell.strip().removesuffix(".0") for cell in table.columns[columns[0]]]
    _refuse(table, columns[0], {r: "is empty" for r, cell in enumerate(cells) if not cell})
    if all(re.fullmatch("-?[0-9]{1,18}", cell) for cell in set(cells)):
        numbers = list(map(int, cells))
        cause = f"is not from 1 to {MAX_CLUSTERS:,}"
        wrong = {r: cause for r, c in enumerate(numbers) if not 0 <= c <= MAX_CLUSTERS}
        _refuse(table, columns[0], wrong)
        if min(numbers) > 0:
            return numbers
        notices.append("The file counts clusters from 0, and ptsched from 1.")
        return [c + 1 for c in numbers]
    notices.append("The clusters are numbered in the order in which the file first names them.")
    number_of = {name: number for number, name in enumerate(dict.fromkeys(cells), 1)}
    return [number_of[cell] for cell in cells]


def _allocation(table: Table, column: int) -> list[Ranges] | None:
    cells = table.columns[column]
    if not any(cell.strip() for cell in cells):
        return None
    allocation, causes = [], {}
    for row, cell in enumerate(cells):
        parts = [_RANGE.fullmatch(part) for part in cell.replace(",", " ").split()]
        ranges = sorted((int(part[1]) - 1, int(part[2] or part[1])) for part in parts if part)
        if not parts or not all(parts) or any(left >= right for left, right in ranges):
            causes[row] = 'is not a list of machines such as "1-3 7"'
        allocation.append(ranges)
    _refuse(table, column, causes)
    return allocation
