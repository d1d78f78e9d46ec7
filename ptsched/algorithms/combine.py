"""Putting the partial schedules together, and naming the zones of the whole."""

import numpy as np

from ptsched.algorithms.events import Interlocked, Listener, StackedUp, Sunk
from ptsched.algorithms.parts import Part
from ptsched.outcome import Zone

Combined = tuple[Part, tuple[Zone, ...]]


def stack_up(s1: Part, s2: Part, report: Listener) -> Combined:
    """σ2′ on top of σ1 (§3.3)."""
    above = s2.shifted(s1.height)
    report(StackedUp(s1, above))
    whole = s1 | above
    return whole, (Zone("I1", s1.height), Zone("I2", whole.height))


def combine(bottom: Part, top: Part, bare: int, s2: Part, report: Listener) -> Combined:
    """σ2, then σ1ᵀ sunk into it, then σ1ᴮ (§3.1).

    For its first `bare` ticks σ1ᵀ uses at most ⅔, so it can overlap what uses at most ⅓.
    """
    times, usage = s2.profile()
    thin = s2.height - int(times[1:][3 * usage[:-1] > s2.jobs.m].max(initial=0))
    overlap = min(bare, thin)
    top = top.shifted(s2.height - overlap)
    seam = max(s2.height, top.height)
    bottom = bottom.shifted(seam)
    report(Sunk(s2, top, bottom, bare, thin, overlap))
    whole = s2 | top | bottom
    last_start = int(s2.starts.max())
    ends = {"I2": last_start, "I3": s2.height, "I1T": seam, "I1B": whole.height}
    return whole, tuple(Zone(*item) for item in ends.items())


def interlock(s1: Part, s2: Part, report: Listener) -> Combined:
    """σ2 upside down above σ1, and lowered as far as it goes (§3.4.2)."""
    (times1, usage1), (times2, usage2) = s1.profile(), s2.profile()
    # Each step of σ1 must stay clear of σ2 up to the last moment at which σ2 is too wide for it.
    widest_from = np.maximum.accumulate(usage2[::-1])[::-1]
    clear = times2[np.searchsorted(-widest_from, usage1[:-1] - s1.jobs.m)]
    height = int((times1[1:] + clear).max(initial=s2.height))

    turned = s2.turned()
    report(Interlocked(s1, turned, s1.height + s2.height - height))
    lowered = turned.shifted(height - s2.height)
    return s1 | lowered, (Zone("I1", s1.height), Zone("I2", height))
