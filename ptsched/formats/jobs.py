"""From a table of text to an instance."""

import math
import re
from dataclasses import dataclass, replace
from pathlib import PurePath

import numpy as np

from ptsched.errors import InputError, quoted
from ptsched.formats import cells
from ptsched.formats.column import joined
from ptsched.formats.extras import other_rows, without_unit_row
from ptsched.formats.headings import choose_roles, find, unit_in
from ptsched.formats.names import unescape
from ptsched.formats.table import FORMAT_VERSION, BadRows, Choices, Fault, Roles, Table
from ptsched.formats.values import (
    Marks,
    Values,
    read_spans,
    read_times,
    read_widths,
    shares_as_counts,
)
from ptsched.instance import Instance
from ptsched.limits import MAX_CLUSTERS, MAX_JOBS, MAX_MACHINES, whole
from ptsched.words import count

WIDEST_JOB = "the widest job"


@dataclass(frozen=True)
class Reading:
    """An instance, and how it was read. `table` has exactly one row for each job."""

    instance: Instance
    table: Table
    roles: Roles
    marks: Marks
    machines_from: str


def read_jobs(table: Table, choices: Choices, file_name: str = "") -> Reading:
    if (_setting(table, "format_version", 10**9) or 1) > FORMAT_VERSION:
        raise InputError("this file is from a newer ptsched: upgrade to read it")
    _check_count(table, slack=1000)
    table = _corrected(table, choices)
    roles, notices = choose_roles(table, choices)
    table.notices += notices
    if not table.roles:
        table = without_unit_row(table, roles)
        _check_count(table, slack=1000)

    marks = Marks.of(table, [c for c in roles[:2] if c is not None], choices.decimal)
    p, q = _values(table, roles, marks)
    if not table.roles:
        skipped = {why: rows for why, rows in other_rows(table, roles, p, q).items() if rows}
        for why, rows in skipped.items():
            table.notices.append(f"Skipped {table.where([table.lines[r] for r in rows])}: {why}.")
        if skipped:
            table = table.without({row for rows in skipped.values() for row in rows})
            _check_count(table)
            p, q = _values(table, roles, marks)

    m, machines_from, notices = _machines(table, choices, file_name, p, q)
    if q.shares:
        q = shares_as_counts(q, m)
    q.refuse(q.values > m, f"is more than the {count(m, 'machine')}")
    table, good = _without_faults(table, roles, p, q, choices.skip_invalid)
    instance = Instance(
        p.values[good],
        q.values[good].astype(np.int64),
        m,
        _first(choices.clusters, _setting(table, "clusters", MAX_CLUSTERS), 1),
        _names(table, roles),
        unit=p.unit,
        notices=[*table.notices, *p.notices, *q.notices, *notices],
    )
    return Reading(instance, table, roles, marks, machines_from)


def _first(*candidates: int | None) -> int:
    return next(value for value in candidates if value is not None)


def _check_count(table: Table, slack: int = 0) -> None:
    if not len(table):
        raise InputError(" ".join(["the file has no jobs.", *table.notices[:2]]))
    if len(table) > MAX_JOBS + slack:
        raise InputError(f"the file has {len(table):,} jobs, and the limit is {MAX_JOBS:,}")


def _corrected(table: Table, choices: Choices) -> Table:
    """A copy, with the cells that the user mended."""
    table = replace(table, notices=list(table.notices), stated=dict(table.stated))
    if choices.corrections:
        columns = [list(column) for column in table.columns]
        mended = sorted({line for line, _ in choices.corrections})
        for row in np.flatnonzero(np.isin(table.lines, mended)).tolist():
            for c, column in enumerate(columns):
                column[row] = choices.corrections.get((table.lines[row], c), column[row])
        table.columns = [*columns]
        table.faults = {line: why for line, why in table.faults.items() if line not in mended}
        table.notices.append(f"Used your corrections to {table.where(mended)}.")
    return table


def _setting(table: Table, key: str, most: int) -> int | None:
    if (stated := table.stated.get(key)) is None:
        return None
    try:
        value: object = cells.number(re.sub(r"\s*[(#a-z].*", "", stated.text[:100]), "").value
    except ValueError:
        value = stated.text
    return whole(f"{stated.where}: {key}", value, most)


def unit_of(table: Table, column: int) -> str | None:
    """The unit of the bare numbers in a column of times."""
    stated = table.stated.get("unit")
    if stated and cells.tidy(stated.text) not in cells.UNIT_OF:
        table.notices.append(f"The unit {quoted(stated.text)} is unknown, so times have no unit.")
    heading = unit_in(table.header[column]) if table.header else None
    return heading or (cells.UNIT_OF.get(cells.tidy(stated.text)) if stated else None)


def _values(table: Table, roles: Roles, marks: Marks) -> tuple[Values, Values]:
    assert roles.width is not None
    q = read_widths(table.columns[roles.width], marks)
    if roles.time is None:
        start, end = find("start", table.header)[0], find("end", table.header)[0]
        return read_spans(table.columns[start], table.columns[end], marks, unit_of(table, start)), q

    times, unit = table.columns[roles.time], unit_of(table, roles.time)
    for c in find("unit", table.header)[:1]:
        units = {cell: cells.UNIT_OF.get(cells.tidy(cell)) for cell in set(table.columns[c])}
        if len(units) == 1:
            unit = units.popitem()[1] or unit
        elif any(units.values()):
            times = [f"{t} {u}" for t, u in zip(times, table.columns[c], strict=True)]
    p = read_times(times, marks, unit, table.title(roles.time))
    p.refuse(p.values <= 0, "is not above 0")
    return p, q


def _machines(
    table: Table, choices: Choices, file_name: str, p: Values, q: Values
) -> tuple[int, str, list[str]]:
    """m, where it is from, and a notice if nobody stated it."""
    if choices.machines is not None:
        return whole("the number of machines", choices.machines, MAX_MACHINES), "you", []
    if (m := _setting(table, "machines", MAX_MACHINES)) is not None:
        return m, "the file", []
    in_name = re.search(
        r"(?<![a-zA-Z])m[=_-]?([1-9][0-9]{0,11})(?![0-9a-zA-Z])", PurePath(file_name).name
    )
    if in_name:
        m, source = int(in_name[1]), "the file's name"
    elif q.shares:
        m, source = 1, "the shares' common denominator"
        for denominator in {share.denominator for share in q.values.tolist()}:
            if (m := math.lcm(m, denominator)) > MAX_MACHINES:
                raise InputError("the widths are shares of the strip: give the number of machines")
    else:
        m, source = int(np.delete(q.values, list(p.faults)).max(initial=1)), WIDEST_JOB
        m = m if choices.skip_invalid else int(q.values.max())
    return m, source, [f"The number of machines, {m:,}, is taken from {source}."]


def _without_faults(
    table: Table, roles: Roles, p: Values, q: Values, skip: bool
) -> tuple[Table, np.ndarray]:
    time = find("end", table.header)[0] if roles.time is None else roles.time
    misshapen = (
        [r for r, line in enumerate(table.lines) if line in table.faults] if table.faults else []
    )
    faults = {
        (r, -1): Fault(table.lines[r], None, "", table.faults[table.lines[r]]) for r in misshapen
    }
    for c, values in ((time, p), (roles.width or 0, q)):
        for r, cause in values.faults.items():
            if (r, -1) not in faults:
                job = "" if roles.name is None else table.columns[roles.name][r].strip()
                faults[r, c] = Fault(table.lines[r], c, table.columns[c][r], cause, job)
    rows = {r for r, _ in faults}
    if faults and (not skip or len(rows) == len(table)):
        raise BadRows(table, faults.values())
    good = np.ones(len(table), dtype=bool)
    good[list(rows)] = False
    return table.without(rows, count(len(rows), "invalid row")), good


def _names(table: Table, roles: Roles) -> list[str] | None:
    if roles.name is None:
        return None
    column = table.columns[roles.name]
    if table.kind == "JSON" or (table.sheet and "format_version" in table.stated):
        return list(column)
    ours = "format_version" in table.stated or table.is_our_schedule
    if ours and "'" in joined(column):
        return [unescape(cell) if cell else f"J{j}" for j, cell in enumerate(column, 1)]
    names = list(map(str.strip, column))
    return names if all(names) else [name or f"J{j}" for j, name in enumerate(names, 1)]
