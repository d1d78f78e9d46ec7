"""Parallel task scheduling on one cluster (§3, Theorem 1)."""

from fractions import Fraction

from ptsched.algorithms.combine import Combined, combine, interlock, stack_up
from ptsched.algorithms.events import BranchChosen, Listener, unheard
from ptsched.algorithms.few_tiny import few_tiny
from ptsched.algorithms.greedy import two_stacks
from ptsched.algorithms.many_tiny import many_tiny, transform
from ptsched.algorithms.options import Options
from ptsched.algorithms.parts import Jobs
from ptsched.algorithms.sigma1 import partition, sigma1
from ptsched.algorithms.sigma2 import sigma2, sigma2_prime
from ptsched.errors import InputError
from ptsched.instance import Instance
from ptsched.outcome import Branch, Guarantee, Outcome

PTS_GUARANTEE = Guarantee(Fraction(4, 3), plus_pmax=True)


def pts(instance: Instance, options: Options) -> Outcome:
    """h ≤ 4/3·OPT + pmax, in O(n log n) (Edler, Jansen, Ohnesorge and Pirotton, 2026)."""
    if instance.clusters > 1:
        raise InputError(
            f"pts schedules one cluster, and this instance has {instance.clusters:,}. "
            "Use paper, mcs1 or mcs2, or set the number of clusters to 1."
        )
    jobs = Jobs(instance)
    branch, (whole, zones) = _construct(jobs, options.listener or unheard)
    return Outcome(jobs.schedule(whole), PTS_GUARANTEE, branch=branch, zones=zones)


def _construct(jobs: Jobs, report: Listener) -> tuple[Branch, Combined]:
    """Algorithm 2, the outline."""
    s1 = sigma1(jobs, report)
    small_left, tiny = int(jobs.is_small(s1.rest).sum()), len(jobs.tiny)
    report(BranchChosen(small_left, tiny))

    if not small_left and not tiny:
        return "stacked", stack_up(s1.big | s1.fill, sigma2_prime(jobs, s1.rest, report), report)

    if small_left:
        bottom, top, cut = partition(s1, report)
        bare = max(0, s1.tau - cut)
    if not tiny:
        return "no-tiny", combine(bottom, top, bare, sigma2(jobs, s1.rest, report), report)

    stacks = two_stacks(jobs, s1.rest, report)
    if small_left and (fitted := few_tiny(bottom, min(cut, s1.tau), stacks[0] | stacks[1], report)):
        return "few-tiny", combine(fitted[0], top, bare, fitted[1], report)

    return "many-tiny", interlock(*many_tiny(s1.big, transform(s1, stacks, report), report), report)
