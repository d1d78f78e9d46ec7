"""A column of cells kept as one text. A string for each cell would take most of a read's time."""

from collections.abc import Iterator, Sequence
from typing import overload

import numpy as np

from ptsched.times import Ints

_BREAK = ord("\n")
_FEW = 32  # columns. Each costs a pass over the whole text.


class Column(Sequence[str]):
    """Cell r is `letters[edges[r] : edges[r + 1]]`, in UTF-8 and with a line break at its end."""

    def __init__(self, letters: bytes, edges: Ints) -> None:
        self._letters, self._edges = letters, edges

    @property
    def text(self) -> str:
        return self._letters[self._edges[0] : self._edges[-1]][:-1].decode()

    def __len__(self) -> int:
        return len(self._edges) - 1

    def __iter__(self) -> Iterator[str]:
        return iter(self.text.split("\n") if len(self) else ())

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> "Column": ...
    def __getitem__(self, index: int | slice) -> "str | Column":
        rows = range(len(self))[index]
        if isinstance(rows, range):
            assert rows.step == 1
            return Column(self._letters, self._edges[rows.start :][: len(rows) + 1])
        return self._letters[self._edges[rows] : self._edges[rows + 1] - 1].decode()


def joined(column: Sequence[str]) -> str:
    """A cell on each line."""
    return column.text if isinstance(column, Column) else "\n".join(column)


def split_columns(text: str, separator: str, width: int) -> list[Sequence[str]]:
    """Every line must have `width` cells."""
    if width > _FEW:
        cells = text.replace("\n", separator).split(separator)
        return [cells[c::width] for c in range(width)]
    data = (text + "\n").replace(separator, "\n").encode(errors="replace")
    letters = np.frombuffer(data, dtype=np.uint8)
    sizes = np.diff(np.flatnonzero(letters == _BREAK), prepend=-1).reshape(-1, width)
    owners = np.tile(np.arange(width, dtype=np.min_scalar_type(width)), len(sizes))
    owners = np.repeat(owners, sizes.ravel())
    edges = np.vstack((np.zeros(width, dtype=np.int64), sizes.cumsum(axis=0)))
    return [Column(letters[owners == c].tobytes(), edges[:, c]) for c in range(width)]
