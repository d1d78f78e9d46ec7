"""Why no schedule is shorter than the lower bound, in a sentence."""

from ptsched.bounds import lower_bound
from ptsched.reasons.instant import instant_reason
from ptsched.reasons.reason import Reason
from ptsched.reasons.searched import searched_reason
from ptsched.result import Result

__all__ = ["Reason", "why_not_shorter"]


def why_not_shorter(result: Result) -> Reason:
    """Where `result.lower_bound` comes from, and the jobs that the argument rests on."""
    if result.lower_bound > lower_bound(result.instance):
        return searched_reason(result)
    return instant_reason(result.instance)
