"""What the constructions do, as data, for whoever listens."""

from collections.abc import Callable, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ptsched.algorithms.parts import Part
from ptsched.times import Ints

Action: TypeAlias = Literal["place", "reject", "remove", "shift", "cut", "turn", "lower", "branch"]
# A partial schedule, the single finished schedule "sigma", or a cluster counted from 0.
Place: TypeAlias = Literal["sigma1", "sigma1T", "sigma2", "sigma"] | int


class Event(NamedTuple):
    """After the event, `jobs` start at the ticks `starts` in `place`.

    "remove" takes them out instead, and "reject" and "branch" change nothing.
    `facts` holds the numbers that the decision rested on.
    """

    action: Action
    reason: str
    place: Place | None
    jobs: Sequence[int]  # positions in the instance
    starts: Sequence[int]
    facts: Mapping[str, int]


Listener: TypeAlias = Callable[[Event], None]
Teller: TypeAlias = Callable[[Action, int, int, int, dict[str, int]], None]


class Reporter:
    """Tells a listener, if there is one. Loops over jobs ask `on` first, so silence is free."""

    def __init__(self, listener: Listener | None, order: Ints) -> None:
        self.on = listener is not None
        self._listener = listener
        self._order = order

    def __call__(
        self,
        action: Action,
        reason: str,
        place: Place | None = None,
        jobs: Part | Ints | None = None,
        **facts: int,
    ) -> None:
        if self._listener:
            none = np.empty(0, dtype=np.int64)
            ranks, starts = (jobs.ranks, jobs.starts) if isinstance(jobs, Part) else (jobs, none)
            positions = self._order[none if ranks is None else ranks].tolist()
            self._listener(Event(action, reason, place, positions, starts.tolist(), facts))

    def job(
        self, action: Action, reason: str, place: Place, rank: int, start: int, **facts: int
    ) -> None:
        if self._listener:
            self._listener(Event(action, reason, place, [int(self._order[rank])], [start], facts))

    def about(self, reason: str, place: Place | None = None) -> Teller | None:
        """A reporter for one run of Greedy, which knows only clusters. None if nobody listens."""

        def tell(action: Action, cluster: int, rank: int, at: int, facts: dict[str, int]) -> None:
            self.job(action, reason, cluster if place is None else place, rank, at, **facts)

        return tell if self.on else None
