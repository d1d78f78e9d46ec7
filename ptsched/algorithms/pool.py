"""The waiting jobs, for finding the first in order that fits."""

from bisect import bisect_left
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ptsched.times import Ints


class Pool:
    """Jobs 0, 1, ... with falling `widths`. Taking one costs O(log n).

    Jobs of one width leave in order, so each width needs only a cursor. Skip pointers lead
    over the widths that have run out.
    """

    def __init__(self, widths: Ints) -> None:
        firsts = np.flatnonzero(np.diff(widths, prepend=0))
        self._keys: list[int] = (-widths[firsts]).tolist()
        self._cursor: list[int] = firsts.tolist()
        self._stop = [*self._cursor[1:], len(widths)]
        self._skip = list(range(len(firsts) + 1))
        self._last = len(firsts) - 1
        self.narrowest = int(widths[-1]) if len(widths) else 0
        """The least width still waiting, or 0 when no job is."""

    def take(self, free: int, now: int) -> int:
        """Remove the first job in order that fits on `free` machines. One must: see `narrowest`."""
        skip = self._skip
        group = bisect_left(self._keys, -free)
        while (further := skip[group]) != group:
            skip[group] = group = skip[further]
        job = self._cursor[group]
        self._cursor[group] = job + 1
        if job + 1 == self._stop[group]:
            skip[group] = group + 1
            if group == self._last:
                while group >= 0 and skip[group] != group:
                    group -= 1
                self._last = group
                self.narrowest = -self._keys[group] if group >= 0 else 0
        return job


class UrgentPool(Pool):
    """Widest first, until the job that fits with the highest score has now + k·p ≥ `bound`.

    A score must fall along the jobs of one width, as p and p·q do. Taking a job costs
    O(number of widths) once any job is urgent.
    """

    def __init__(self, p: Ints, q: Ints, scores: NDArray[Any], k: Fraction, bound: int) -> None:
        super().__init__(q)
        self._scores = scores
        self._heads = scores[self._cursor]
        self._group = np.cumsum(np.diff(q, prepend=q[0]) != 0).tolist()
        top, bottom = k.as_integer_ratio()
        self._due = [bound - time * top // bottom for time in p.tolist()]
        self._calm_until = min(self._due)

    def take(self, free: int, now: int) -> int:
        if now >= self._calm_until:
            group = bisect_left(self._keys, -free)
            group += int(self._heads[group:].argmax())
            if now >= self._due[self._cursor[group]]:
                free = -self._keys[group]
        job = super().take(free, now)
        group = self._group[job]
        self._heads[group] = self._scores[job + 1] if job + 1 < self._stop[group] else 0
        return job
