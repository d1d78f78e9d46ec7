"""Many tiny jobs: they level σ1 and σ2, which then interlock (§3.4.2)."""

from heapq import heappop, heappush

import numpy as np

from ptsched.algorithms.events import Place, Reporter
from ptsched.algorithms.greedy import openings_of
from ptsched.algorithms.parts import Part
from ptsched.algorithms.pool import Pool
from ptsched.algorithms.sigma1 import Sigma1


def transform(s1: Sigma1, stacks: tuple[Part, Part], report: Reporter) -> Part:
    """Algorithm 7: σ2, with the fill sorted into its higher stack, the first on a tie."""
    first_is_higher = stacks[0].height >= stacks[1].height
    higher, lower = stacks if first_is_higher else stacks[::-1]
    merged = higher.jobs.stack(np.sort(np.concatenate((higher.ranks, s1.fill.ranks))))
    stack = 1 if first_is_higher else 2
    report("shift", "sort-fill", "sigma2", merged, stack=stack, fill=len(s1.fill))
    return merged | lower


class _Front:
    """The earliest time in a schedule at which the narrowest waiting job fits."""

    def __init__(self, place: Place, base: Part, narrowest: int) -> None:
        self.place, self.height = place, base.height
        self.openings = openings_of(base, narrowest)
        self.moments = list(self.openings)
        self.time = self.free = 0
        self.jobs: list[int] = []
        self.starts: list[int] = []

    def advance(self, narrowest: int) -> None:
        while self.free < narrowest:
            self.time = heappop(self.moments)
            self.free += self.openings.pop(self.time)

    def start(self, job: int, p: int, q: int) -> None:
        self.jobs.append(job)
        self.starts.append(self.time)
        self.free -= q
        end = self.time + p
        if end in self.openings:
            self.openings[end] += q
        else:
            self.openings[end] = q
            heappush(self.moments, end)


def many_tiny(s1: Part, s2: Part, report: Reporter) -> tuple[Part, Part]:
    """Algorithm 8: each tiny job goes to the schedule with more room above its front."""
    jobs, tiny, listening = s1.jobs, s1.jobs.tiny, report.on
    p, q, pool = jobs.p[tiny].tolist(), jobs.q[tiny].tolist(), Pool(jobs.q[tiny])
    one, two = _Front("sigma1", s1, pool.narrowest), _Front("sigma2", s2, pool.narrowest)
    while narrowest := pool.narrowest:
        if one.free < narrowest:
            one.advance(narrowest)
        if two.free < narrowest:
            two.advance(narrowest)
        front = one if one.height - one.time >= two.height - two.time else two
        j = pool.take(front.free, front.time)
        if listening:
            facts = {"front1": one.time, "front2": two.time, "free": front.free}
            facts |= {"height1": one.height, "height2": two.height}
            report.job("place", "tiny-front", front.place, tiny[j], front.time, **facts)
        front.start(j, p[j], q[j])
    return s1 | jobs.at(tiny[one.jobs], one.starts), s2 | jobs.at(tiny[two.jobs], two.starts)
