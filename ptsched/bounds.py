"""A lower bound on the optimal makespan, in O(n log n)."""

import numpy as np

from ptsched.instance import Instance
from ptsched.times import Ints, Time, plain, products, sorted_by


def lower_bound(instance: Instance) -> Time:
    return max(instance.pmax, plain(lower_bound_ticks(instance) * instance.grid.tick))


def lower_bound_ticks(instance: Instance) -> int:
    """N clusters laid end to end are one, so they need 1/N of what one needs.

    Some optimal schedule starts each job at 0 or at another's end, so the bound may be rounded up
    to a multiple of the times' greatest common divisor.
    """
    p = instance.grid.floor
    divisor = int(np.gcd.reduce(p)) if instance.grid.unrounded else 1
    share = _ceil(_one_cluster(p, instance.widths, instance.machines), instance.clusters)
    return max(int(p.max()), _ceil(share, divisor) * divisor)


def _one_cluster(p: Ints, q: Ints, m: int) -> int:
    """The best, over all e ≤ m/2, of one argument.

    A job wider than m − e runs beside no job of width e or more. The jobs from e to m − e then
    need their area divided by m, and those among them wider than m/3 run at most two at a time.
    """
    q, p = sorted_by(q, p)
    time = np.concatenate(([0], np.cumsum(p)))
    area = np.concatenate(([0], np.cumsum(products(p, q))))

    above_third, above_half = np.searchsorted(q, [m // 3, m // 2], side="right")
    low = np.flatnonzero(np.diff(q[:above_half], prepend=0))
    high = np.searchsorted(q, m - q[low], side="right")
    low, high = np.append(low, 0), np.append(high, len(q))  # e = 0

    by_area = -((area[low] - area[high]) // m)
    by_pairs = -((time[np.maximum(low, above_third)] - time[high]) // 2)
    best = (time[-1] - time[high] + np.maximum(by_area, by_pairs)).max()
    return int(max(best, p.max(), time[-1] - time[above_half]))


def _ceil(a: int, b: int) -> int:
    return -(-a // b)
