"""Greedy, the paper's list scheduling (§2.2): as early as can be, start the widest that fits."""

from collections.abc import Iterable
from fractions import Fraction
from heapq import heappop, heappush
from typing import TypeAlias

import numpy as np

from ptsched.algorithms.events import Place, Reporter, Teller
from ptsched.algorithms.options import Options
from ptsched.algorithms.parts import Jobs, Part
from ptsched.algorithms.pool import EMPTY, Pool
from ptsched.instance import Instance
from ptsched.outcome import Guarantee, Outcome
from ptsched.times import MAX_TICKS, Ints

GREEDY_GUARANTEE = Guarantee(Fraction(2))

# Rising moments, each with the number of machines that come free. A moment is time·N + cluster.
Openings: TypeAlias = Iterable[tuple[int, int]]
_NEVER = 2**128, 0


def greedy(instance: Instance, options: Options) -> Outcome:
    """One list for all clusters, in O(n log n).

    On one cluster, h ≤ 2·max(pmax, area/m) ≤ 2·OPT (Garey and Graham, 1975).
    """
    jobs, N = Jobs(instance), instance.clusters
    tell = Reporter(options.listener, jobs.order).about("greedy")
    placed = list_schedule(Pool(jobs, jobs.all), empty_clusters(instance), N, tell=tell)
    return Outcome(jobs.schedule(*placed), GREEDY_GUARANTEE if N == 1 else None)


def greedy_into(
    base: Part,
    waiting: Ints,
    report: Reporter,
    reason: str,
    place: Place,
    a: int = 0,
    b: int = MAX_TICKS,
) -> tuple[Part, Ints]:
    """Greedy in [a, b) beside `base`, whose usage must not rise there.

    Returns the jobs that it placed, and those that are left.
    """
    if not len(waiting):
        return base.jobs.at([], []), waiting
    pool = Pool(base.jobs, waiting)
    times, freed = openings_of(base, pool.narrowest, a, b)
    openings = zip(times.tolist(), freed.tolist(), strict=True)
    placed, _ = list_schedule(pool, openings, 1, b, report.about(reason, place))
    return placed, np.setdiff1d(waiting, placed.ranks, assume_unique=True)


def openings_of(base: Part, narrowest: int, a: int = 0, b: int = MAX_TICKS) -> tuple[Ints, Ints]:
    """When `base` sets how many machines free, in [a, b), once `narrowest` of them are free."""
    times, usage = base.profile()
    first = np.searchsorted(times, a, side="right") - 1
    times, free = np.maximum(times[first:], a), base.jobs.m - usage[first:]
    useful = (free >= narrowest) & (times < b)
    times, freed = times[useful], np.diff(free[useful], prepend=0)
    return times[freed != 0], freed[freed != 0]


def empty_clusters(instance: Instance) -> Openings:
    return [
        (cluster, instance.machines) for cluster in range(min(instance.clusters, len(instance)))
    ]


def list_schedule(
    pool: Pool, openings: Openings, N: int, deadline: int = MAX_TICKS, tell: Teller | None = None
) -> tuple[Part, Ints]:
    """Whenever machines come free, start what `pool` offers. Returns jobs and their clusters."""
    p, q, take, idle = pool.p, pool.q, pool.take, [0] * N
    started, last = [-1] * len(p), (deadline + 1) * N - 1
    ends, ending = [_NEVER[0]], dict[int, int]()  # a heap of moments, and the machines of each
    openings = iter(openings)
    opening, opened = next(openings, _NEVER)
    while pool.narrowest < EMPTY:
        if ends[0] < opening:
            free = ending.pop(moment := heappop(ends))
        elif opened:
            moment = opening
            free = opened + (ending.pop(heappop(ends)) if ends[0] == moment else 0)
            opening, opened = next(openings, _NEVER)
        else:
            break
        free += idle[cluster := moment % N]
        while pool.narrowest <= free:
            j = take(free, moment)
            end, width = moment + p[j] * N, q[j]
            if tell:
                facts = {"free": free} | ({"deadline": deadline} if deadline < MAX_TICKS else {})
                tell(
                    "reject" if end > last else "place", cluster, pool.ranks[j], moment // N, facts
                )
            if end > last:
                continue  # a job too long now is too long for good
            started[j] = moment
            free -= width
            if end in ending:
                ending[end] += width
            else:
                ending[end] = width
                heappush(ends, end)
        idle[cluster] = free
    return _placed(pool, started, N)


def _placed(pool: Pool, started: list[int], N: int) -> tuple[Part, Ints]:
    try:
        moments = np.array(started, dtype=np.int64)
    except OverflowError:  # a time always fits in 64 bits, but not always N times over
        moments = np.array(started, dtype=object)
    ranks, moments = pool.ranks[moments >= 0], moments[moments >= 0]
    return pool.jobs.at(ranks, moments // N), (moments % N).astype(np.int64)


def two_stacks(jobs: Jobs, waiting: Ints, report: Reporter, reason: str) -> tuple[Part, Part]:
    """Greedy on two stacks: each job in order goes on the lower one, the first on a tie."""
    lead = 0  # of the first stack over the second
    choices = []
    for p in jobs.p[waiting].tolist():
        choices.append(lead <= 0)
        lead += p if lead <= 0 else -p
    on_first = np.array(choices, dtype=bool)
    first, second = jobs.stack(waiting[on_first]), jobs.stack(waiting[~on_first])
    if report.on:
        both = first | second
        starts = both.starts[np.argsort(both.ranks)].tolist()
        for rank, start, choice in zip(waiting.tolist(), starts, choices, strict=True):
            report.job("place", reason, "sigma2", rank, start, stack=1 if choice else 2)
    return first, second
