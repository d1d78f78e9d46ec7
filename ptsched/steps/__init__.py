"""What a construction did, step by step. The steps are heard from the solver, never re-enacted."""

from ptsched.algorithms.events import Event
from ptsched.algorithms.options import Options
from ptsched.errors import InputError, quoted
from ptsched.instance import Instance
from ptsched.result import Result
from ptsched.solve import run
from ptsched.steps.narrator import steps_of
from ptsched.steps.step import Step

CONSTRUCTIONS = ("paper", "pts", "mcs1", "mcs2", "greedy")


def explain(instance: Instance, algorithm: str = "paper") -> list[Step]:
    """The steps of a construction. Their moves, applied in order, give what `solve` returns.

    Above 200 jobs or 24 clusters, the steps for single jobs are merged into those for phases.
    """
    return narrate(instance, algorithm)[1]


def narrate(instance: Instance, algorithm: str) -> tuple[Result, list[Step]]:
    if not isinstance(instance, Instance):
        raise InputError("explain needs an Instance: see ptsched.Instance and ptsched.read")
    if algorithm not in CONSTRUCTIONS:
        raise InputError(f"{quoted(algorithm)} has no steps: use {', '.join(CONSTRUCTIONS)}")
    events: list[Event] = []
    result = run(instance, algorithm, Options(listener=events.append))
    return result, steps_of(result, events)
