"""The last steps: why the guarantee holds, argued on this instance with measured values only.

docs/proof.md lists what is claimed, and when. Release 1.0.0 had one such step, named "proof" here.
"""

from ptsched.algorithms.events import Event, Interlocked, StackedUp, Sunk
from ptsched.result import Result
from ptsched.steps.proof import clusters, one_cluster
from ptsched.steps.proof.ending import end
from ptsched.steps.script import Script


def prove(script: Script, result: Result, last: Event) -> None:
    """`last` is the event that finished the schedule."""
    if isinstance(last, StackedUp | Sunk | Interlocked):
        one_cluster.prove(script, result, last)
    else:
        clusters.prove(script, result)
    end(script, result)
