"""The waiting jobs, for finding the first in order that fits."""

from bisect import bisect_right
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ptsched.algorithms.parts import Jobs
from ptsched.times import Ints

EMPTY = 2**63  # the narrowest width of an empty pool: more than is ever free


class Pool:
    """Job j of the pool has the rank `ranks[j]`. The last in order comes first, so `q` rises.

    The jobs of one width form a group, and leave from its end. Taking a job costs O(log n): a
    bisection, then a few jumps over the groups that have run out.
    """

    def __init__(self, jobs: Jobs, waiting: Ints) -> None:
        self.jobs, self.ranks = jobs, waiting[::-1]
        widths = jobs.q[self.ranks]
        firsts = np.flatnonzero(np.diff(widths, prepend=0))
        self.p: list[int] = jobs.p[self.ranks].tolist()
        self.q: list[int] = widths.tolist()
        self._widths: list[int] = [*widths[firsts].tolist(), EMPTY]
        self._before: list[int] = (firsts - 1).tolist()
        # How many jobs a group has left. Once it has none, a jump down toward one that has.
        self._left: list[int] = [*np.diff(firsts, append=len(widths)).tolist(), 1]
        self._lowest, self.narrowest = 0, self._widths[0]

    def take(self, free: int, moment: int) -> int:
        """Remove the first job in order that fits on `free` machines. One must: see `narrowest`."""
        left = self._left
        group = bisect_right(self._widths, free) - 1
        while (n := left[group]) < 0:
            if (further := left[group + n]) < 0:
                left[group] = n = n + further
            group += n
        left[group] = n - 1 or -1
        if n == 1 and group == self._lowest:
            while left[self._lowest] < 0:
                self._lowest += 1
            self.narrowest = self._widths[self._lowest]
        return self._before[group] + n


class UrgentPool(Pool):
    """Widest first, until the job that fits with the highest score has now + k·p ≥ `bound`.

    `scores` go by rank, and must fall along the jobs of one width, as p and p·q do. Taking a job
    costs O(number of widths) once any job is urgent.
    """

    def __init__(
        self, jobs: Jobs, waiting: Ints, scores: NDArray[Any], k: Fraction, bound: int
    ) -> None:
        super().__init__(jobs, waiting)
        self._groups: list[int] = np.cumsum(np.diff(self.q, prepend=self.q[0]) > 0).tolist()
        self._scores = scores[self.ranks]
        # The score of each group's next job. The widest group comes first, and so wins a tie.
        self._heads = self._scores[np.add(self._before, self._left[:-1])[::-1]]
        (top, bottom), N = k.as_integer_ratio(), jobs.instance.clusters
        self._due = [(bound - p * top // bottom) * N for p in self.p]  # as moments
        self._calm_until = min(self._due)

    def take(self, free: int, moment: int) -> int:
        heads = self._heads
        if moment >= self._calm_until:
            widest = bisect_right(self._widths, free) - 1
            group = widest - int(heads[~widest:].argmax())
            if moment >= self._due[self._before[group] + self._left[group]]:
                free = self._widths[group]
        job = super().take(free, moment)
        group = self._groups[job]
        heads[~group] = self._scores[job - 1] if self._left[group] > 0 else 0
        return job
