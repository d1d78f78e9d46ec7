"""When a file says that its jobs start and end, in the unit of their times."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ptsched.errors import InputError, quoted
from ptsched.formats.spelling.dates import moment
from ptsched.formats.values.faults import refuse
from ptsched.formats.values.jobs import Jobs
from ptsched.formats.values.moments import Moments, ask_for_order, date_at
from ptsched.formats.values.numbers import Values
from ptsched.formats.values.times import converted, read_times
from ptsched.times import Ints, Time
from ptsched.words import SECONDS, count


@dataclass(frozen=True)
class Timeline:
    """Exact times, for the rows asked for. Dates and times of day count from the first start."""

    starts: NDArray[Any]
    ends: NDArray[Any] | None
    zero: Time  # what was taken off
    origin: datetime | None
    notices: list[str]


def timeline(jobs: Jobs, rows: Ints, with_ends: bool = False) -> Timeline:
    moments, table, roles = jobs.moments, jobs.table, jobs.roles
    assert moments is not None
    if moments.doubt:
        raise ask_for_order(moments)
    unit = jobs.p.unit or _unit_by_ends(jobs, moments, rows)

    def column(values: Values, index: int) -> NDArray[Any]:
        if values.faults:
            refuse(table, index, {r: values.faults[r] for r in rows.tolist() if r in values.faults})
        return converted(values.values[rows], values.unit, unit)

    starts = column(moments.start, roles.start[-1])
    ends = column(moments.end, roles.end[-1]) if with_ends and moments.end else None
    notices = list(moments.start.notices)
    if roles.wait is not None:
        starts = starts + _waits(jobs, roles.wait, rows, notices)

    zero, origin = 0, None
    if moments.dated or moments.of_day:
        zero = starts.min() if starts.dtype == object else int(starts.min())
    if moments.dated and jobs.p.unit:
        origin = date_at(zero * SECONDS[jobs.p.unit])
    elif "recorded_from" in table.stated:
        origin = moment(table.stated["recorded_from"].text)
    starts = starts - zero
    refuse(table, roles.start[-1], dict.fromkeys(rows[starts < 0].tolist(), "is before time 0"))
    ends = None if ends is None else ends - zero
    return Timeline(starts, ends, zero, origin and origin.replace(tzinfo=None), notices)


def _unit_by_ends(jobs: Jobs, moments: Moments, rows: Ints) -> str | None:
    """Times with no unit are in that of the starts, unless those are on a clock or a calendar."""
    start, end = moments.start, moments.end
    is_numbers = not any(
        mark in jobs.table.columns[jobs.roles.start[-1]][rows[0]] for mark in ":/- "
    )
    if start.unit is None or (is_numbers and not end):
        return None
    if end:
        head = rows[:50]
        spans = converted(end.values[head], end.unit, "s") - converted(
            start.values[head], start.unit, "s"
        )
        pairs = list(zip(spans.tolist(), jobs.p.values[head].tolist(), strict=True))
        for unit, seconds in SECONDS.items():
            if 2 * sum(abs(span - p * seconds) <= span / 20 for span, p in pairs) > len(pairs):
                return unit
    if is_numbers:
        return None
    title = jobs.table.title(jobs.roles.time or 0)
    raise InputError(
        f"the starts are dates or clock times, but the times under {quoted(title)} have no unit. "
        f"Add it to the heading, as in {quoted(title + ' (min)')}."
    )


def _waits(jobs: Jobs, column: int, rows: Ints, notices: list[str]) -> NDArray[Any]:
    waits = read_times(jobs.table.columns[column], jobs.marks, jobs.p.unit)
    refuse(jobs.table, column, {r: waits.faults[r] for r in rows.tolist() if r in waits.faults})
    known = waits.exact()[rows]
    if unknown := int(np.count_nonzero(known < 0)):
        notices.append(
            f"For {count(unknown, 'job')} with no wait, the recorded start is the submit time."
        )
    return np.where(known < 0, 0, known)
