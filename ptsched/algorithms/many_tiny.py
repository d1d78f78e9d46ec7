"""Many tiny jobs: they level σ1 and σ2, which then interlock (§3.4.2)."""

import numpy as np

from ptsched.algorithms.events import FillSorted, FrontsFilled, Listener
from ptsched.algorithms.greedy import list_schedule, openings_of
from ptsched.algorithms.parts import Part
from ptsched.algorithms.pool import Pool
from ptsched.algorithms.sigma1 import Sigma1


def transform(s1: Sigma1, stacks: tuple[Part, Part], report: Listener) -> Part:
    """Algorithm 7: σ2, with the fill sorted into its higher stack, the first on a tie."""
    first_is_higher = stacks[0].height >= stacks[1].height
    higher, lower = stacks if first_is_higher else stacks[::-1]
    merged = higher.jobs.stack(np.sort(np.concatenate((higher.ranks, s1.fill.ranks))))
    report(FillSorted(merged, s1.fill.ranks))
    return merged | lower


def many_tiny(s1: Part, s2: Part, report: Listener) -> tuple[Part, Part]:
    """Algorithm 8: each tiny job goes to the schedule with more room above its front.

    That is Greedy on σ1 and σ2 as two clusters, once their tops are brought level.
    """
    pool, heights = Pool(s1.jobs, s1.jobs.tiny), (s1.height, s2.height)
    lifts = [max(heights) - height for height in heights]
    (times1, freed1), (times2, freed2) = (openings_of(part, pool.narrowest) for part in (s1, s2))
    moments = 2 * np.concatenate((times1 + lifts[0], times2 + lifts[1])).astype(np.uint64)
    moments[len(times1) :] += 1
    order = np.argsort(moments, kind="stable")
    openings = zip(moments[order].tolist(), np.append(freed1, freed2)[order].tolist(), strict=True)

    tiny, where = list_schedule(pool, openings, 2)
    in_s1, in_s2 = tiny[where == 0].shifted(-lifts[0]), tiny[where == 1].shifted(-lifts[1])
    report(FrontsFilled(in_s1, in_s2))
    return s1 | in_s1, s2 | in_s2
