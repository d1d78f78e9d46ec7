"""A column of cells as times or as widths. Clean columns are read in one go."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from fractions import Fraction
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ptsched.errors import InputError, quoted
from ptsched.formats import cells
from ptsched.formats.cells import Number
from ptsched.formats.column import joined
from ptsched.formats.table import Table
from ptsched.limits import MAX_MACHINES
from ptsched.times import Time, plain, to_exact
from ptsched.words import SECONDS, exact_text

_COUNTED = re.compile(r"\s*(machines?|cores?|cpus?|nodes?|processors?|procs?|gpus?|threads?)$")


@dataclass
class Values:
    """`values` holds a stand-in 1 for each row that `faults` gives a cause for."""

    values: NDArray[Any]
    faults: dict[int, str] = field(default_factory=dict)
    unit: str | None = None
    notices: list[str] = field(default_factory=list)
    shares: bool = False

    def refuse(self, bad: NDArray[Any], cause: str) -> None:
        for row in np.flatnonzero(bad).tolist():
            self.faults.setdefault(row, cause)
            self.values[row] = 1


@dataclass(frozen=True)
class Marks:
    """How to read a number such as 1,234. Nothing else about a number is ever in doubt."""

    decimals: str
    sure: bool

    @classmethod
    def of(cls, table: Table, columns: Iterable[int], given: str | None) -> "Marks":
        if given not in (None, ".", ","):
            raise InputError(f'the decimal mark must be "." or ",", not {quoted(given)}')
        if mark := given or ("decimal" in table.stated and table.stated["decimal"].text):
            return cls(mark, True)
        text = "\n".join(joined(table.columns[c]) for c in columns)
        shown = set()
        for mark in ".,":
            # Cells such as 1,234 give nothing away, and a long column may hold nothing else.
            telling = rf"^(?![1-9]\d{{0,2}}[.,]\d{{3}}$).*\{mark}.*"
            if mark in text and (cell := _first_mark(re.finditer(telling, text, re.MULTILINE))):
                shown.add(cell)
        if len(shown) == 1:
            return cls(shown.pop(), True)
        return cls("," if table.separator == ";" else ".", False)


def _first_mark(matches: Iterable[re.Match[str]]) -> str | None:
    found = (cells.decimal_mark(match[0]) for match in islice(matches, 1000))
    return next(filter(None, found), None)


def read_times(column: Sequence[str], marks: Marks, unit: str | None, heading: str = "") -> Values:
    """Times of any sign. `unit` is that of bare numbers; cells with mixed units become seconds."""
    if (clean := _clean(column, marks.decimals)) is not None:
        values = Values(clean, unit=unit)
        if clean.dtype == float and not marks.sure:
            unclear = (r for r, cell in enumerate(column) if cells.ambiguous_mark(cell))
            values.notices += [_unclear(column[r], to_exact(clean[r])) for r in islice(unclear, 1)]
        return values
    hours_first = unit == "h" or bool(re.search(r"h+:mm(?!:)", heading.lower()))
    read = _read_each(column, lambda cell: cells.duration(cell, marks.decimals, hours_first))
    numbers = [n for n in read.values() if isinstance(n, Number)]
    units = {n.unit or unit for n in numbers}
    if None in units and len(units) > 1:
        # The kind of cell that is in the minority is the one to name.
        bare = sum(isinstance(n := read[cell], Number) and not n.unit for cell in column)
        cause = "has a unit" if 2 * bare > len(column) else "has no unit"
        for cell, n in read.items():
            if isinstance(n, Number) and bool(n.unit) == (2 * bare > len(column)):
                read[cell] = f"{cause}, unlike the other times"
        units = {n.unit for n in read.values() if isinstance(n, Number)}
    common = "s" if len(units) > 1 else next(iter(units), unit)

    def convert(n: Number) -> Time:
        return plain(n.value * SECONDS[n.unit or unit or "s"]) if len(units) > 1 else n.value

    values = _collect(column, read, convert, marks)
    values.unit = common
    clock = next((c for c, n in read.items() if isinstance(n, Number) and n.guess == "clock"), "")
    if clock and not hours_first and unit != "s":
        values.notices.append(
            f"Times such as {quoted(clock.strip())} are read as minutes:seconds. "
            "For hours:minutes, put (h:mm) in the column's heading."
        )
    return values


def read_spans(
    starts: Sequence[str], ends: Sequence[str], marks: Marks, unit: str | None
) -> Values:
    """End minus start, for numbers or for dates with a time of day."""
    first, last = read_times(starts, marks, unit), read_times(ends, marks, unit)
    if 2 * len(first.faults) < len(starts):
        spans = [plain(b - a) for a, b in zip(exact(first), exact(last), strict=True)]
        faults = dict.fromkeys(first.faults, "has a start that is not a number") | last.faults
        values = Values(np.array(spans, dtype=object), faults, first.unit, first.notices)
    else:
        values = Values(np.ones(len(starts), dtype=object), unit="s")
        for row, pair in enumerate(zip(starts, ends, strict=True)):
            try:
                start, end = (datetime.fromisoformat(cell.strip()) for cell in pair)
                values.values[row] = to_exact(end - start)
            except (ValueError, TypeError):
                values.faults[row] = "or its start is not a time such as 2026-03-01T14:30:00"
    values.refuse(values.values <= 0, "is not after the start")
    return values


def read_widths(column: Sequence[str], marks: Marks) -> Values:
    """Counts of machines, or shares of the strip if some are below 1 and no count is above."""
    if (clean := _clean(column)) is not None:
        values = Values(clean)
    else:

        def width(cell: str) -> Number:
            text = _COUNTED.sub("", cells.tidy(cell[:400]))
            if text.endswith("%"):
                return Number(plain(Fraction(cells.number(text[:-1], ".,").value) / 100), "%")
            # A count has no decimals, so 1,024 is a thousand and more. 2.000 may still be two.
            thousands = cells.ambiguous_mark(text) == "," and not text.endswith("000")
            return cells.number(text, "" if thousands and not marks.sure else marks.decimals)

        read = _read_each(column, width)
        values = _collect(column, read, lambda n: n.value, marks)
        numbers = [n for n in read.values() if isinstance(n, Number)]
        values.shares = any(0 < n.value < 1 or n.unit for n in numbers) and not any(
            n.value > 1 and n.value.denominator == 1 for n in numbers
        )
    values.refuse(values.values <= 0, "is not above 0")
    if values.shares:
        values.refuse(values.values > 1, "is more than the whole strip, while others are shares")
    else:
        values.refuse(values.values % 1 != 0, "is not a whole number of machines")
        values.refuse(values.values > MAX_MACHINES, f"is over the limit of {MAX_MACHINES:,}")
    return values


def shares_as_counts(widths: Values, m: int) -> Values:
    shares = widths.values.tolist()
    counts = {share: math.ceil(share * m) for share in set(shares)}
    notices = [f"The widths are read as shares of the {m:,} machines."]
    if uneven := [share for share, q in counts.items() if q != share * m]:
        example = f"{exact_text(uneven[0])} to {counts[uneven[0]]:,}"
        notices.append(f"Shares that give no whole number of machines are rounded up: {example}.")
    values = np.array([counts[share] for share in shares], dtype=np.int64)
    return Values(values, widths.faults, notices=widths.notices + notices)


def exact(values: Values) -> list[Time]:
    items = values.values.tolist()
    return list(map(to_exact, items)) if values.values.dtype == float else items


def _clean(column: Sequence[str], mark: str = "") -> NDArray[Any] | None:
    """Nothing but digits and the decimal mark, and so few that even a float holds them exactly."""
    text = joined(column)
    if " " in text:
        text = "\n".join(map(str.strip, column))
    letters = text.encode(errors="replace")
    breaks = np.flatnonzero(np.frombuffer(letters, np.uint8) == ord("\n"))
    sizes = np.diff(breaks, prepend=-1, append=len(letters)) - 1
    if len(sizes) != len(column) or not 1 <= sizes.min() <= sizes.max() <= 15:
        return None
    if not (others := letters.translate(None, b"0123456789\n")):
        return np.fromstring(letters, np.int64, sep="\n")
    if mark and not others.strip(mark.encode()):
        with suppress(ValueError):
            return np.fromiter(map(float, text.replace(mark, ".").split()), float, len(column))
    return None


def _read_each(column: Sequence[str], read: Callable[[str], Number]) -> dict[str, Number | str]:
    """Each distinct cell as a number, or the cause why it is none."""
    results: dict[str, Number | str] = {}
    for cell in dict.fromkeys(column):
        try:
            results[cell] = read(cell)
        except ValueError as cause:
            results[cell] = str(cause)
    return results


def _collect(
    column: Sequence[str],
    read: dict[str, Number | str],
    convert: Callable[[Number], Time],
    marks: Marks,
) -> Values:
    known = {cell: convert(n) for cell, n in read.items() if isinstance(n, Number)}
    values = Values(np.array([known.get(cell, 1) for cell in column], dtype=object))
    if len(known) < len(read):
        values.faults = {r: str(read[cell]) for r, cell in enumerate(column) if cell not in known}
    unclear = (cell for cell, n in read.items() if isinstance(n, Number) and n.guess == "mark")
    if not marks.sure and (cell := next(unclear, None)):
        values.notices.append(_unclear(cell, known[cell]))
    return values


def _unclear(cell: str, value: Time) -> str:
    return (
        f"{quoted(cell.strip())} could have a decimal or a thousands mark, and is read as "
        f"{exact_text(value)}. If that is wrong, set the decimal mark."
    )
