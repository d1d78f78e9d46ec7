"""Few tiny jobs: they fit into the gaps of σ1ᴮ and σ2 (§3.4.1)."""

import numpy as np

from ptsched.algorithms.events import Reporter
from ptsched.algorithms.greedy import greedy_into
from ptsched.algorithms.parts import Part


def few_tiny(bottom: Part, limit: int, stacks: Part, report: Reporter) -> tuple[Part, Part] | None:
    """Algorithm 6: σ1ᴮ and σ2 with all tiny jobs added, or None if they do not hold them.

    Tiny jobs in σ1ᴮ end by `limit`: above τ the fill makes usage rise, and Greedy needs it to fall.
    """
    tiny = bottom.jobs.tiny
    in_bottom, left = greedy_into(bottom, tiny, report, "tiny-sigma1", "sigma1", b=limit)
    in_stacks, left = greedy_into(stacks, left, report, "tiny-sigma2", "sigma2", b=stacks.height)
    report("branch", "tiny-left", jobs=left, tiny=len(tiny))
    if len(left):
        report("remove", "clear-tiny", jobs=np.sort((in_bottom | in_stacks).ranks))
        return None
    return bottom | in_bottom, _collapse(stacks, in_stacks, report)


def _collapse(stacks: Part, tiny: Part, report: Reporter) -> Part:
    """Let the small jobs above the tiny ones run three abreast.

    Only jobs that start at s or later move, so that usage falls from s on.
    """
    C, s = tiny.height, int(tiny.starts.max(initial=0))
    moving = stacks.jobs.is_small(stacks.ranks) & (stacks.starts >= s) & (stacks.ends > C)
    kept, waiting = stacks[~moving] | tiny, np.sort(stacks.ranks[moving])
    report("remove", "lift-small", jobs=waiting, C=C, s=s)
    smalls, _ = greedy_into(kept, waiting, report, "small-again", "sigma2", a=s)
    return kept | smalls
