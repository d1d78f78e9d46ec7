"""The waiting jobs, for finding the first in order that fits."""

from bisect import bisect_left

import numpy as np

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

    def take(self, free: int) -> int:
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
