"""The configuration LP by column generation: a revised simplex that a knapsack feeds.

A library's simplex would spend most of its time in the calls from Python, one for each column.
"""

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ptsched.search.loops.jit import FloatRow, FloatTable, Row, Table, entry, inner

# The price of a full cluster. Many small numbers divide it, so that a price such as ⅓ is exact.
FULL_PRICE = 720_720 * 1024
_TOLERANCE = 1e-9


class Knapsack(NamedTuple):
    """Batch b holds `copies[b]` jobs of the item `item[b]`, and needs `size[b]` machines."""

    levels: Row  # rising numbers of machines, among them every sum of sizes that fits
    item: Row
    copies: Row
    size: Row
    worth: Row  # by level: the highest price of batches that fit together
    taken: Annotated[NDArray[np.bool_], np.bool_, 2]  # by batch and level: whether it helped


class Basis(NamedTuple):
    """Configuration r runs `columns[r, i]` jobs of each item i, for the time `lengths[r]`."""

    columns: Table
    lengths: FloatRow
    inverse: FloatTable
    duals: FloatRow
    prices: Row  # the duals, as whole numbers from 0 to FULL_PRICE
    entering: Row
    direction: FloatRow


@entry
def fill(sack: Knapsack, prices: Row) -> None:
    """Work out `worth` for these prices of the items, exactly."""
    _fill(sack, prices)


@inner
def _fill(sack: Knapsack, prices: Row) -> None:
    levels, worth = sack.levels, sack.worth
    for level in range(len(levels)):
        worth[level] = 0
    for batch in range(len(sack.item)):
        price, size = prices[sack.item[batch]] * sack.copies[batch], sack.size[batch]
        if price == 0:
            continue
        rest = len(levels) - 1
        for level in range(len(levels) - 1, -1, -1):
            if levels[level] < size:
                break
            while levels[rest] > levels[level] - size:
                rest -= 1
            sack.taken[batch, level] = worth[rest] + price > worth[level]
            worth[level] = max(worth[level], worth[rest] + price)


@entry
def pivot(basis: Basis, sack: Knapsack, times: int) -> bool:
    """Bring in the dearest configuration, so many times. True once none would shorten the LP."""
    n = len(basis.prices)
    for _ in range(times):
        for i in range(n):
            basis.prices[i] = int(min(max(basis.duals[i], 0.0), 1.0) * FULL_PRICE + 0.5)
        _fill(sack, basis.prices)
        _read_configuration(sack, basis.prices, basis.entering)
        gain = _find_direction(basis)
        leaving = _leaving(basis)
        if gain < 100 * _TOLERANCE or leaving < 0:
            return True
        _exchange(basis, leaving, gain)
    return False


@inner
def _read_configuration(sack: Knapsack, prices: Row, counts: Row) -> None:
    for i in range(len(counts)):
        counts[i] = 0
    level = len(sack.levels) - 1
    for batch in range(len(sack.item) - 1, -1, -1):
        left = sack.levels[level] - sack.size[batch]
        if prices[sack.item[batch]] > 0 and left >= 0 and sack.taken[batch, level]:
            counts[sack.item[batch]] += sack.copies[batch]
            while sack.levels[level] > left:
                level -= 1


@inner
def _find_direction(basis: Basis) -> float:
    """How the lengths fall as the entering configuration grows. Returns what their sum gains."""
    n, gain = len(basis.prices), -1.0
    for r in range(n):
        basis.direction[r] = 0.0
    for i in range(n):
        if basis.entering[i]:
            gain += basis.entering[i] * basis.duals[i]
            for r in range(n):
                basis.direction[r] += basis.entering[i] * basis.inverse[r, i]
    return gain


@inner
def _leaving(basis: Basis) -> int:
    """The configuration whose length reaches 0 first."""
    leaving, least = -1, np.inf
    for r in range(len(basis.prices)):
        if basis.direction[r] > _TOLERANCE and basis.lengths[r] < least * basis.direction[r]:
            leaving, least = r, basis.lengths[r] / basis.direction[r]
    return leaving


@inner
def _exchange(basis: Basis, leaving: int, gain: float) -> None:
    n, row = len(basis.prices), basis.inverse[leaving]
    basis.lengths[leaving] /= basis.direction[leaving]
    for i in range(n):
        row[i] /= basis.direction[leaving]
        basis.duals[i] -= gain * row[i]
        basis.columns[leaving, i] = basis.entering[i]
    for r in range(n):
        factor = basis.direction[r]
        if r != leaving and factor != 0.0:
            basis.lengths[r] -= factor * basis.lengths[leaving]
            for i in range(n):
                basis.inverse[r, i] -= factor * row[i]
