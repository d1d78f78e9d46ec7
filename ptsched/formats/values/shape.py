"""Rows with more or fewer cells than the header. Their values may have slipped sideways."""

from functools import cache

import numpy as np

from ptsched.formats.meaning.contents import Evidence, Kind
from ptsched.formats.rows.column import picked
from ptsched.formats.rows.table import Roles, Table
from ptsched.formats.spelling.numbers import is_blank, is_numeric
from ptsched.formats.spelling.vocabulary import Sense
from ptsched.words import count

Shape = tuple[bool | None, ...]  # for each cell of a row: whether it is a number, None if empty


def note_misshapen(table: Table, roles: Roles) -> None:
    """A fault for each row that can be read in two ways, and a notice of the others."""
    if table.lengths is None:
        return
    width = len(table.columns)
    rows = np.flatnonzero(table.lengths != width)
    pattern = _Pattern(table, roles)
    may_have_slipped = cache(pattern.may_have_slipped)
    columns = [map(_is_number, picked(c, rows)) for c in (*table.columns, *table.beyond)]
    shapes = zip(*columns, strict=True)
    others = "the header" if table.header else "the others"
    shorter, longer = [], []
    for line, length, shape in zip(
        table.lines[rows].tolist(), table.lengths[rows].tolist(), shapes, strict=True
    ):
        if not may_have_slipped(shape[:length]):
            if length < width:
                shorter.append(line)
            elif any(cell is not None for cell in shape[width:]):
                longer.append(line)
        elif length > width:
            table.faults[line] = (
                f"the row has more than the {width} cells of {others}; "
                "put quotes around a value that holds the separator"
            )
        else:
            table.faults[line] = (
                f"the row has {count(length, 'cell')} and {others} {width}, "
                "so it is unclear which is missing"
            )
    if shorter:
        where = table.where(shorter)
        table.notices.append(f"Fewer cells than {others} in {where}: the last are taken as empty.")
    if longer:
        table.notices.append(f"Ignored the text beyond the last column in {table.where(longer)}.")


def _is_number(cell: str) -> bool | None:
    return None if is_blank(cell) else is_numeric(cell)


class _Pattern:
    """Which columns of a table hold numbers, and which of those are read."""

    def __init__(self, table: Table, roles: Roles) -> None:
        columns = [Evidence(table, c) for c in range(len(table.columns))]
        self._numeric = list(map(_holds_numbers, columns))
        spans = (*roles.start, *roles.end) if roles.time is None else ()
        used = {roles.time, roles.width, roles.copies, *roles.factors, *spans}
        self._used = {c for c in used if c is not None}
        self._present = set(self._used)  # their cells cannot be the missing ones
        if columns[0].sense is Sense.NAME and len(table) > 1 and columns[0].counts_up:
            self._present.add(0)

    def may_have_slipped(self, shape: Shape) -> bool:
        width, last = len(self._numeric), max(self._used, default=0)
        extra = len(shape) - width
        if extra > 0:
            if any(shape[width:]) or (shape[width - 1] and self._numeric[-1] is False):
                return True
            if all(cell is None for cell in shape[width:]):
                return False
            # A separator inside an earlier cell would have pushed the last used cell on.
            return any(self._fits(shape[last + k :], last) for k in range(1, extra + 1))
        for gap in range(min(last, len(shape)) + 1):
            for missing in range(1, 1 - extra):
                if gap + missing - 1 in self._present:
                    break
                if self._fits(shape[gap:], gap + missing):
                    return True
        return False

    def _fits(self, cells: Shape, first: int) -> bool:
        """Whether the cells could be those from the column `first` on."""
        for c in range(first, len(self._numeric)):
            cell = cells[c - first] if c - first < len(cells) else None
            if cell is None and c in self._used:
                return False
            if cell is not None and self._numeric[c] not in (None, cell):
                return False
        return True


def _holds_numbers(column: Evidence) -> bool | None:
    """None where it may hold anything."""
    if column.sense in (Sense.LABEL, Sense.STATE) and len(column.filled) <= 2:
        return False
    return None if column.kind is Kind.EMPTY else column.is_numeric
