"""Greedy, the paper's list scheduling (§2.2): as early as can be, start the widest that fits."""

from fractions import Fraction
from heapq import heappop, heappush
from typing import TypeAlias

import numpy as np

from ptsched.algorithms.events import Place, Reporter, Teller
from ptsched.algorithms.options import Options
from ptsched.algorithms.parts import Jobs, Part
from ptsched.algorithms.pool import Pool
from ptsched.instance import Instance
from ptsched.outcome import Guarantee, Outcome
from ptsched.times import MAX_TICKS, Ints

GREEDY_GUARANTEE = Guarantee(Fraction(2))

# How many machines come free at each moment. A moment is time·N + cluster.
Openings: TypeAlias = dict[int, int]


def greedy(instance: Instance, options: Options) -> Outcome:
    """One list for all clusters, in O(n log n).

    On one cluster, h ≤ 2·max(pmax, area/m) ≤ 2·OPT (Garey and Graham, 1975).
    """
    jobs, N = Jobs(instance), instance.clusters
    tell = Reporter(options.listener, jobs.order).about("greedy")
    placed = list_schedule(jobs, jobs.all, Pool(jobs.q), empty_clusters(instance), N, tell=tell)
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
    openings = openings_of(base, int(base.jobs.q[waiting[-1]]), a, b)
    pool, tell = Pool(base.jobs.q[waiting]), report.about(reason, place)
    placed, _ = list_schedule(base.jobs, waiting, pool, openings, 1, b, tell)
    return placed, np.setdiff1d(waiting, placed.ranks, assume_unique=True)


def openings_of(base: Part, narrowest: int, a: int = 0, b: int = MAX_TICKS) -> Openings:
    """How many machines `base` sets free when, in [a, b), once `narrowest` of them are free."""
    times, usage = base.profile()
    first = np.searchsorted(times, a, side="right") - 1
    times, free = np.maximum(times[first:], a), base.jobs.m - usage[first:]
    useful = (free >= narrowest) & (times < b)
    times, freed = times[useful], np.diff(free[useful], prepend=0)
    return dict(zip(times[freed != 0].tolist(), freed[freed != 0].tolist(), strict=True))


def empty_clusters(instance: Instance) -> Openings:
    return dict.fromkeys(range(min(instance.clusters, len(instance))), instance.machines)


def list_schedule(
    jobs: Jobs,
    waiting: Ints,
    pool: Pool,
    openings: Openings,
    N: int,
    deadline: int = MAX_TICKS,
    tell: Teller | None = None,
) -> tuple[Part, Ints]:
    """Whenever machines come free, start what `pool` offers. Returns jobs and their clusters."""
    p, q = jobs.p[waiting].tolist(), jobs.q[waiting].tolist()
    moments, idle = sorted(openings), [0] * N
    starts, clusters = [-1] * len(waiting), [0] * len(waiting)
    while pool.narrowest and moments:
        moment = heappop(moments)
        now, cluster = divmod(moment, N)
        free = idle[cluster] + openings.pop(moment)
        while 0 < pool.narrowest <= free:
            j = pool.take(free, now)
            in_time = now + p[j] <= deadline  # a job too long now is too long for good
            if tell:
                facts = {"free": free} | ({"deadline": deadline} if deadline < MAX_TICKS else {})
                tell("place" if in_time else "reject", cluster, waiting[j], now, facts)
            if in_time:
                starts[j], clusters[j] = now, cluster
                free -= q[j]
                end = moment + p[j] * N
                if end in openings:
                    openings[end] += q[j]
                else:
                    openings[end] = q[j]
                    heappush(moments, end)
        idle[cluster] = free
    part = jobs.at(waiting, starts)
    placed = part.starts >= 0
    return part[placed], np.array(clusters, dtype=np.int64)[placed]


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
