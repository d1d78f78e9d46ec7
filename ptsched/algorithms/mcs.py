"""Multiple cluster scheduling: N clusters of m machines (§4, Theorems 2 and 3)."""

from dataclasses import replace
from fractions import Fraction

from ptsched.algorithms.balance import balance
from ptsched.algorithms.cutting import cut
from ptsched.algorithms.events import unheard
from ptsched.algorithms.greedy import greedy
from ptsched.algorithms.options import Options
from ptsched.algorithms.pts import pts
from ptsched.instance import Instance
from ptsched.outcome import Case, Guarantee, Outcome


def paper(instance: Instance, options: Options) -> Outcome:
    """PTS on one cluster, MCS2 on several."""
    return (pts if instance.clusters == 1 else mcs2)(instance, options)


def mcs1(instance: Instance, options: Options) -> Outcome:
    """Algorithm 9: h ≤ (2 + O(1/N))·OPT, in O(n log n + N). Up to two clusters stay idle."""
    N = instance.clusters
    return _by_cutting(instance, options, "3i+1", 2 * ((N - 1) // 3) + 1, mcs1_ratio(N))


def mcs2(instance: Instance, options: Options) -> Outcome:
    """Algorithm 10: h ≤ 9/4·OPT, in O(n log n + N).

    For N = 3i the paper refers to Jansen and Rau (2019). The method here is ptsched's own, and
    docs/algorithms.md has its proof.
    """
    N = instance.clusters
    i, ratio = N // 3, mcs2_ratio(N)
    if N == 1:
        return replace(greedy(instance, options), case="greedy")
    if N <= 3:
        schedule, heavy = balance(instance, options)
        return Outcome(schedule, Guarantee(ratio), case="balance", heavy=heavy)
    if N % 3 == 0:
        return _by_cutting(instance, options, "3i", 2 * i, ratio)
    if N % 3 == 1:
        return mcs1(instance, options)
    return _by_cutting(instance, options, "3i+2", 2 * i + 1, ratio)


def mcs1_ratio(N: int) -> Fraction:
    i, a = divmod(N - 1, 3)
    return Fraction(12 * i + 7 + 4 * a, 6 * i + 3)


def mcs2_ratio(N: int) -> Fraction:
    i, a = divmod(N, 3)
    if N <= 3:
        return Fraction(2) if N == 1 else Fraction(9, 4)
    return 2 + Fraction(1, 2 * i) if a == 0 else Fraction(12 * i + 6 + a, 6 * i + 3)


def _by_cutting(
    instance: Instance, options: Options, case: Case, pieces: int, ratio: Fraction
) -> Outcome:
    single = pts(instance.on(clusters=1), options)
    report = options.listener or unheard
    schedule, cutting = cut(instance, single, pieces, report, top_slice=case == "3i+2")
    zones = single.zones if instance.clusters == 1 else ()
    return Outcome(
        schedule, Guarantee(ratio), branch=single.branch, zones=zones, case=case, cutting=cutting
    )
