"""The configuration LP: the least time in which sets of jobs that fit together cover every job.

Floats only suggest a price for each job. The bound is then derived in integers: if no set that
fits is worth more than K, a schedule earns at most K per tick and cluster, and must earn
Σ price·p. That holds for any prices, so neither rounding nor an early stop can make it wrong.
"""

import time
from collections import Counter
from typing import NamedTuple

import numpy as np
from ortools.linear_solver import pywraplp

from ptsched.instance import Instance
from ptsched.outcome import Grounds
from ptsched.search.incumbent import Incumbent
from ptsched.search.shelves import Plan
from ptsched.times import Ints

_MAX_ITEMS = 300
_SINGLE_JOBS = 150  # above this, jobs of one width share a price
_KNAPSACK_CELLS = 1_000_000
_PRICE_SCALE = 2**36


class _Items(NamedTuple):
    """`copies[i]` jobs of the width `widths[i]` need `demands[i]` ticks in all."""

    widths: list[int]
    demands: list[int]
    copies: list[int]
    capacity: int


def configuration_lp(incumbent: Incumbent, seconds: float) -> Plan:
    """Raise the bound, by column generation. Returns the LP's solution if shelves can use it."""
    instance, deadline = incumbent.instance, time.perf_counter() + seconds
    if (items := _items(instance)) is None:
        return []
    planning = len(instance) > _SINGLE_JOBS and items.capacity == instance.machines
    master = _Master(items)
    while incumbent.going and time.perf_counter() < deadline and master.solve():
        prices = master.prices()
        worth, configuration = _knapsack(items, prices)
        earned = sum(price * demand for price, demand in zip(prices, items.demands, strict=True))
        incumbent.prove(-(-earned // max(1, worth * instance.clusters)), Grounds("prices"))
        if master.length <= incumbent.bound * instance.clusters * (1 + 1e-9) or not master.add(
            configuration
        ):
            return master.plan() if planning else []
    return []


def _items(instance: Instance) -> _Items | None:
    p, q, m = instance.grid.floor, instance.widths, instance.machines
    # Widths rounded down let more sets fit, which keeps the bound valid and the knapsack small.
    capacity = min(m, _KNAPSACK_CELLS // min(len(q), _MAX_ITEMS))
    q = q * capacity // m
    p, q = p[q > 0], q[q > 0]
    group = np.arange(len(q)) if len(q) <= _SINGLE_JOBS else np.unique(q, return_inverse=True)[1]
    if not p.any() or group.max() >= _MAX_ITEMS:
        return None
    widths, demands = np.zeros((2, group.max() + 1), dtype=np.int64)
    widths[group] = q
    np.add.at(demands, group, p)
    copies = np.minimum(np.bincount(group), capacity // widths)
    return _Items(widths.tolist(), demands.tolist(), copies.tolist(), capacity)


class _Master:
    """The LP over the configurations found so far. A configuration counts the copies of items."""

    def __init__(self, items: _Items) -> None:
        self._items, self._scale = items, max(items.demands)
        self._solver = pywraplp.Solver.CreateSolver("GLOP")
        self._solver.SetSolverSpecificParametersAsString("use_preprocessing: false")
        infinity = self._solver.infinity()
        self._rows = [self._solver.Constraint(d / self._scale, infinity) for d in items.demands]
        self._columns: dict[frozenset[tuple[int, int]], pywraplp.Variable] = {}
        for item, copies in enumerate(items.copies):
            self.add(Counter({item: copies}))

    def add(self, configuration: Counter[int]) -> bool:
        """False if the LP has it already, which means that the LP is solved."""
        if (key := frozenset(configuration.items())) in self._columns:
            return False
        column = self._columns[key] = self._solver.NumVar(0, self._solver.infinity(), "")
        self._solver.Objective().SetCoefficient(column, 1)
        for item, copies in key:
            self._rows[item].SetCoefficient(column, copies)
        return True

    def solve(self) -> bool:
        return bool(self._solver.Solve() == pywraplp.Solver.OPTIMAL)

    @property
    def length(self) -> float:
        return float(self._solver.Objective().Value() * self._scale)

    def prices(self) -> list[int]:
        return [round(min(max(row.dual_value(), 0), 1) * _PRICE_SCALE) for row in self._rows]

    def plan(self) -> Plan:
        widths = self._items.widths
        return [
            (ticks, [widths[item] for item, copies in key for _ in range(copies)])
            for key, column in self._columns.items()
            if (ticks := round(column.solution_value() * self._scale)) > 0
        ]


def _knapsack(items: _Items, prices: list[int]) -> tuple[int, Counter[int]]:
    """The most that one configuration is worth, exactly, and that configuration."""
    best: Ints = np.zeros(items.capacity + 1, dtype=np.int64)
    choices = []
    for item, price in enumerate(prices):
        left, batch = items.copies[item] if price else 0, 1
        while batch := min(batch, left):  # batches of 1, 2, 4, ... add up to any number of copies
            size = batch * items.widths[item]
            with_batch = best[:-size] + batch * price
            choices.append((item, batch, size, with_batch > best[size:]))
            np.maximum(best[size:], with_batch, out=best[size:])
            left, batch = left - batch, 2 * batch
    configuration: Counter[int] = Counter()
    room = items.capacity
    for item, batch, size, taken in reversed(choices):
        if room >= size and taken[room - size]:
            configuration[item] += batch
            room -= size
    return int(best[-1]), configuration
