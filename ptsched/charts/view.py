"""How a schedule is looked at, and its time axis."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ptsched.charts.scene import Axis, Boxes, Curve, Mark
from ptsched.instance import UNITS
from ptsched.result import Result
from ptsched.schedule import Schedule
from ptsched.terms import Terms
from ptsched.times import Ints, Time
from ptsched.words import SECONDS, UNIT_NAMES, duration

Floats: TypeAlias = NDArray[np.floating]
Window: TypeAlias = tuple[float, float]


@dataclass(frozen=True)
class View:
    horizontal: bool = False
    window: Window | None = None  # in the unit of the axis
    marked: int | None = None  # a job's position in the instance
    terms: Terms = field(default_factory=Terms)


@dataclass(frozen=True)
class Clock:
    """Turns exact times into places on an axis, in the unit that suits the makespan."""

    unit: str | None
    factor: Fraction
    window: Window
    zoomed: bool

    @classmethod
    def of(cls, makespan: Time, unit: str | None, window: Window | None = None) -> "Clock":
        shown, factor = unit, Fraction(1)
        if unit:
            larger = UNITS[UNITS.index(unit) :]
            fitting = [u for u in larger if makespan * SECONDS[unit] >= 3 * SECONDS[u]]
            shown = fitting[-1] if fitting else unit
            factor = Fraction(SECONDS[unit]) / SECONDS[shown]
        return cls(shown, factor, window or (0.0, float(makespan * factor)), window is not None)

    def at(self, time: Time) -> float:
        return float(time * self.factor)

    def ticks(self, ticks: Ints, schedule: Schedule) -> Floats:
        return ticks * float(schedule.tick * self.factor)

    def shows(self, time: Time) -> bool:
        return self.window[0] <= self.at(time) <= self.top

    def visible(self, schedule: Schedule, jobs: Ints) -> Ints:
        if not self.zoomed:
            return jobs
        starts, ends = (self.ticks(t[jobs], schedule) for t in (schedule.starts, schedule.ends))
        return jobs[(starts < self.window[1]) & (ends > self.window[0])]

    @property
    def top(self) -> float:
        """The end of the axis. The whole schedule gets room for a label above it."""
        return self.window[1] * (1 if self.zoomed else 1.07)

    @property
    def title(self) -> str:
        return f"time ({UNIT_NAMES[self.unit]})" if self.unit else "time"

    @property
    def axis(self) -> Axis:
        return Axis(self.title, self.window[0], self.top)

    def line(self, time: Time, x: Axis, name: str = "") -> Curve:
        """Across a panel."""
        points = [(x.low, self.at(time)), (x.high, self.at(time))] if self.shows(time) else []
        return Curve(points, "ink", name)

    def line_over(self, marks: Sequence[Mark], time: Time, x: Axis, name: str = "") -> Curve:
        """A dashed line with a gap for each label that it would strike through."""
        y, near = self.at(time), (self.top - self.window[0]) / 50
        gaps = sorted(
            (0.8 * x0 + 0.2 * x1, 0.2 * x0 + 0.8 * x1)
            for mark in marks
            if isinstance(mark, Boxes) and mark.labels
            for x0, x1, y0, y1 in mark.corners
            if y0 < y < y1 and abs((y0 + y1) / 2 - y) < near < y1 - y0
        )
        breaks = [point for left, right in gaps for point in ((left, y), None, (right, y))]
        return Curve([(x.low, y), *breaks, (x.high, y)] * self.shows(time), "ink", name, "dash")


def captions(result: Result) -> tuple[str, str]:
    """For the lines at the makespan and at the lower bound."""
    unit = result.instance.unit
    return (
        f"makespan {duration(result.makespan, unit)}",
        f"lower bound {duration(result.lower_bound, unit)}",
    )
