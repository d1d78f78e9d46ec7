"""Where every job is at the moment, as told by the solver's events."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from ptsched.algorithms.events import Event
from ptsched.instance import Instance
from ptsched.outcome import Zone
from ptsched.schedule import Profile
from ptsched.sparse import sparse_runs
from ptsched.steps.step import SIGMA, SIGMA1, SIGMA2, WAITING, Band
from ptsched.times import MAX_TICKS, Ints, plain
from ptsched.words import count, duration, shortened

_PLACES = {"sigma1": SIGMA1, "sigma1T": SIGMA1, "sigma2": SIGMA2, "sigma": SIGMA, None: WAITING}


def place_of(event: Event) -> int:
    return event.place if isinstance(event.place, int) else _PLACES[event.place]


class Board:
    def __init__(self, instance: Instance) -> None:
        self.instance, self.m = instance, instance.machines
        self.p, self.q, self.classes = instance.grid.ticks, instance.widths, instance.classes
        self.places: Ints = np.full(len(instance), WAITING)
        self.starts: Ints = np.zeros(len(instance), dtype=np.int64)
        self.shares: Ints = np.full(len(instance), -1)  # the cluster that balancing gave each job
        self.branch = ""  # as far as it is decided
        self.test = ""
        self.cut: int | None = None  # between σ1ᴮ and σ1ᵀ, while σ1 is cut

    def apply(self, event: Event) -> None:
        jobs = event.jobs[0] if len(event.jobs) == 1 else list(event.jobs)
        if event.action == "branch":
            if event.place is not None:
                self.shares[jobs] = event.place
            else:
                self.branch, self.test = _branch(event), _test(event)
        elif event.action != "reject":
            self.places[jobs] = place_of(event)
            self.starts[jobs] = event.starts[0] if len(event.starts) == 1 else event.starts or 0
            if event.reason in ("partition", "rejoin"):
                self.cut = event.facts.get("cut")

    def jobs_in(self, place: int) -> Ints:
        return np.flatnonzero(self.places == place)

    def height(self, place: int) -> int:
        return int((self.starts + self.p)[self.places == place].max(initial=0))

    @property
    def tau(self) -> int:
        """Where the fill of σ1 begins, or its top while it has none."""
        fill = (self.places == SIGMA1) & (2 * self.q <= self.m) & (4 * self.q > self.m)
        return int(self.starts[fill].min(initial=self.height(SIGMA1)))

    def with_fronts(self, event: Event) -> Event:
        """Add the first times at which σ1 and σ2 have room for the narrowest waiting job."""
        if event.reason != "tiny-front":
            return event
        most, facts = self.m - self.q[self.places == WAITING].min(), dict(event.facts)
        for key, place in (("front1", SIGMA1), ("front2", SIGMA2)):
            times, usage = self.profile(place)
            facts[key] = int(times[np.argmax(usage <= most)])
        return event._replace(facts=facts)

    def aside(self, event: Event) -> list[int]:
        """The waiting jobs that balancing gave to other clusters than the event's."""
        if event.reason != "greedy" or self.shares[0] < 0:
            return []
        return np.flatnonzero((self.places == WAITING) & (self.shares != event.place)).tolist()

    def running(self, place: int, tick: int) -> list[int]:
        """The widest first."""
        jobs = self.jobs_in(place)
        jobs = jobs[(self.starts[jobs] <= tick) & (tick < self.starts[jobs] + self.p[jobs])]
        return jobs[np.argsort(-self.q[jobs], kind="stable")].tolist()  # type: ignore[no-any-return]

    def profile(self, place: int) -> Profile:
        jobs = self.jobs_in(place)
        return Profile.of(self.starts[jobs], self.starts[jobs] + self.p[jobs], self.q[jobs])

    def bands(self, place: int, zones: Sequence[Zone] = ()) -> list[Band]:
        profile = self.profile(place)
        height = int(profile.times[-1])
        zones = [Zone(label, min(end, height)) for label, end in zones or [Zone("", MAX_TICKS)]]
        runs = zip(*(c.tolist() for c in sparse_runs(profile, self.m, zones)[:3]), strict=True)
        return [Band(place, start, end, zones[zone].label) for zone, start, end in runs]

    def time(self, ticks: int | Fraction) -> str:
        return duration(plain(ticks * self.instance.grid.tick), self.instance.unit)

    def name(self, job: int) -> str:
        return shortened(self.instance.names[job])

    def names(self, jobs: Sequence[int], noun: str = "job") -> str:
        """As in "J1, J2 and J3", or "12 jobs"."""
        if not 1 <= len(jobs) <= 4:
            return count(len(jobs), noun)
        *others, last = map(self.name, jobs)
        return f"{', '.join(others)} and {last}" if others else last

    def needs(self, job: int) -> str:
        return f"{self.name(job)} needs {count(int(self.q[job]), 'machine')}"


def _branch(event: Event) -> str:
    if event.reason == "tiny-left":
        return "gave-up" if event.jobs else "few-tiny"
    if event.facts["small_left"]:
        return "trying" if event.facts["tiny"] else "no-tiny"
    return "many-tiny" if event.facts["tiny"] else "stacked"


def _test(event: Event) -> str:
    tiny = count(event.facts["tiny"], "tiny job")
    if event.reason == "tiny-left":
        return f"The gaps hold {event.facts['tiny'] - len(event.jobs):,} of {tiny}."
    return f"{count(event.facts['small_left'], 'small job')} left over, and {tiny}."
