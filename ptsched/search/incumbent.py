"""The state that all parts of a search share: the best schedule, the best bound, and the clock."""

import time

from ptsched.algorithms.options import Options, Progress
from ptsched.bounds import lower_bound_ticks
from ptsched.instance import Instance
from ptsched.outcome import Grounds
from ptsched.schedule import Schedule


class Incumbent:
    """`height` and `bound` are in ticks. Offer a schedule before anything else."""

    schedule: Schedule

    def __init__(self, instance: Instance, options: Options) -> None:
        self._began = time.perf_counter()
        self.instance, self.options = instance, options
        self.bound = lower_bound_ticks(instance)
        self.grounds: Grounds | None = None
        self.height = 0

    def offer(self, schedule: Schedule) -> None:
        # On a rounded grid a lower height need not be a lower makespan, so both must agree.
        if not self.height or (
            schedule.height < self.height and schedule.makespan <= self.schedule.makespan
        ):
            self.schedule, self.height = schedule, schedule.height
            self._tell()

    def prove(self, bound: int, grounds: Grounds) -> None:
        if bound > self.bound:
            self.bound, self.grounds = bound, grounds
            self._tell()

    @property
    def remaining(self) -> float:
        return self._began + self.options.time_limit - time.perf_counter()

    @property
    def settled(self) -> bool:
        """Whether the optimum is reached, or the caller has had enough."""
        # Rounding can keep the height and the bound apart by a tick for each job.
        slack = len(self.instance) if self.instance.grid.unrounded else 0
        target = self.options.target
        if (
            target is not None
            and not self.schedule.time(self.bound) <= target < self.schedule.makespan
        ):
            return True
        stop = self.options.should_stop
        return self.height <= self.bound + slack or bool(stop and stop())

    @property
    def going(self) -> bool:
        return self.remaining > 0 and not self.settled

    def _tell(self) -> None:
        if self.options.on_progress:
            bound = max(self.schedule.time(self.bound), self.instance.pmax)
            seconds = time.perf_counter() - self._began
            self.options.on_progress(Progress(seconds, self.schedule.makespan, bound))
