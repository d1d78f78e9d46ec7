"""Everything that the player shows, as plain data. Times are places on the picture's axis."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np

from ptsched.algorithms.parts import Jobs
from ptsched.charts import jobs as draw
from ptsched.charts.flat import tick_labels
from ptsched.charts.scene import CLASS_COLOURS, Axis, text_on
from ptsched.charts.view import Clock
from ptsched.instance import Instance
from ptsched.player.machines import Spot, layouts
from ptsched.result import Result
from ptsched.schedule import Profile
from ptsched.steps import narrate, phases
from ptsched.steps.narrator import DETAILED_CLUSTERS, is_detailed
from ptsched.steps.step import SIGMA, SIGMA1, SIGMA2, WAITING, Picture, Step, place_name
from ptsched.times import Ints
from ptsched.words import count, duration, interval_name

Story: TypeAlias = dict[str, Any]

_SLICES = 100  # of time, in the outline of a large instance
_BANDS = 30


def story(instance: Instance, algorithm: str = "paper") -> Story:
    result, steps = narrate(instance, algorithm)
    return _Writer(result, steps).story()


class _Writer:
    def __init__(self, result: Result, steps: Sequence[Step]) -> None:
        self.result, self.steps, self.instance = result, steps, result.instance
        self.p, self.q = self.instance.grid.ticks, self.instance.widths
        self.height = max(
            int((s.picture.starts + self.p[s.picture.jobs]).max(initial=0)) for s in steps
        )
        self.clock = Clock.of(result.schedule.time(self.height), self.instance.unit)
        self.scale = self.clock.at(self.instance.grid.tick)
        self.detailed = is_detailed(self.instance)
        self.clusters = range(min(self.instance.clusters, DETAILED_CLUSTERS))

    def story(self) -> Story:
        instance, axis = self.instance, Axis(self.clock.title, 0, self.height * self.scale * 1.03)
        order = list(dict.fromkeys(step.picture.phase for step in self.steps))
        jobs, pool = self._waiting_jobs() if self.detailed else ([], self._pool_width())
        drawings = self._rectangles() if self.detailed else self._outlines()
        legend = zip(draw.class_names(instance.machines), CLASS_COLOURS, strict=True)
        return {
            "machines": instance.machines,
            "pool": max(pool, instance.machines),
            "axis": {"title": axis.title, "top": axis.high, "ticks": [*tick_labels(axis).items()]},
            "classes": [{"name": name, "fill": c, "ink": text_on(c)} for name, c in legend],
            "jobs": jobs,
            "phases": [phase._asdict() for phase in order],
            "note": self._note(),
            "steps": [
                self._step(step) | drawing | {"phase": order.index(step.picture.phase)}
                for step, drawing in zip(self.steps, drawings, strict=True)
            ],
        }

    def _note(self) -> str:
        if self.detailed:
            return ""
        N = self.instance.clusters
        shown = f" The first {len(self.clusters)} of {N:,} clusters are drawn."
        return "A large instance: phases only, drawn as usage by class." + shown * (
            len(self.clusters) < N
        )

    def _step(self, step: Step) -> Story:
        picture, scale = step.picture, self.scale
        bands = sorted(picture.bands, key=lambda band: band.start - band.end)[:_BANDS]
        attempt = picture.attempt
        return {
            "text": step.text,
            "detail": step.detail,
            "line": picture.line,
            "panels": self._panels(picture),
            "markers": [(m.place, float(m.tick) * scale, m.label) for m in picture.markers],
            "bands": [
                (b.place, b.start * scale, b.end * scale, b.label and interval_name(b.label))
                for b in bands
            ],
            "attempt": attempt and (attempt.job, attempt.place, attempt.start * scale),
            "focus": [*picture.spotlight, *picture.jobs.tolist()] if self.detailed else [],
            "aside": picture.aside,
            "branch": picture.branch,
            "test": picture.test,
            "table": picture.table,
            "question": picture.question,
            "answers": [answer._asdict() for answer in picture.answers],
        }

    def _panels(self, picture: Picture) -> list[tuple[int, str]]:
        """The first has the left of the picture, and the others share the rest."""
        phase = picture.phase
        clusters = [(c, place_name(c)) for c in self.clusters]
        if self.result.branch is None:
            return [(WAITING, "waiting"), *clusters]
        if phase is phases.PROOF:
            return [(SIGMA, "the schedule σ"), (SIGMA1, "machines in use"), (SIGMA2, "")]
        if phase in (phases.CUT, phases.MCS_PROOF):
            return [(SIGMA, "the schedule σ"), *clusters]
        left = (SIGMA, "the schedule σ") if phase.title == "Combine" else (WAITING, "waiting")
        return [left, (SIGMA1, "σ1"), (SIGMA2, "σ2")]

    def _waiting_jobs(self) -> tuple[list[Story], float]:
        """The jobs, each with its place among the waiting ones: in columns, widest first."""
        instance, jobs = self.instance, {}
        gap, left, width, level = instance.machines / 25, 0.0, 0, self.height
        for j in Jobs(instance).order.tolist():
            p, q = int(self.p[j]), int(self.q[j])
            if level + p > self.height:
                left, width, level = left + width + gap * bool(width), q, 0
            name, time = draw.short_name(instance, j), duration(instance.grid[j], instance.unit)
            jobs[j] = {
                "name": name,
                "about": f"{name} needs {count(q, 'machine')} for {time}",
                "p": p * self.scale,
                "q": q,
                "class": int(instance.classes[j]),
                "waits": (left, level * self.scale),
            }
            level += p
        return [jobs[j] for j in range(len(instance))], left + width

    def _rectangles(self) -> Iterator[Story]:
        before = [Spot(WAITING, 0, [])] * len(self.instance)
        for step, state in zip(self.steps, layouts(self.result, self.steps), strict=True):
            changed = [(j, new) for j, new in enumerate(state) if new != before[j]]
            moves = [(j, s.place, s.start * self.scale, s.ranges) for j, s in changed]
            yield {"moves": moves, "areas": self._proof_areas(step)}
            before = state

    def _pool_width(self) -> float:
        return float((self.p / self.height) @ self.q)

    def _outlines(self) -> Iterator[Story]:
        places, starts = np.full(len(self.p), WAITING), np.zeros_like(self.p)
        for step in self.steps:
            picture = step.picture
            places[picture.jobs], starts[picture.jobs] = picture.places, picture.starts
            areas = self._proof_areas(step)
            for place, _ in self._panels(picture):
                areas += self._by_class(place, np.flatnonzero(places == place), starts)
            yield {"moves": [], "areas": areas}

    def _by_class(self, place: int, jobs: Ints, starts: Ints) -> list[tuple[int, str, Any]]:
        """Waiting jobs have no times yet, so they are a block of their area."""
        edges, classes = np.linspace(0, self.height, _SLICES + 1), self.instance.classes[jobs]
        areas, below, ys = [], np.zeros(_SLICES), edges * self.scale
        for kind in np.unique(classes)[::-1].tolist():
            own = jobs[classes == kind]
            if place == WAITING:
                above = below + (self.p[own] / self.height) @ self.q[own]
            else:
                profile = Profile.of(starts[own], starts[own] + self.p[own], self.q[own])
                above = below + draw.mean_usage(profile, edges).round(2)
            outline = draw.staircase(below, ys) + draw.staircase(above, ys)[::-1]
            areas.append((place, CLASS_COLOURS[kind], outline))
            below = above
        return areas

    def _proof_areas(self, step: Step) -> list[tuple[int, str, Any]]:
        if step.picture.phase is not phases.PROOF:
            return []
        schedule = self.result.schedule
        profile = schedule.profile(schedule.jobs_on(0))
        used, deficit = draw.usage_outlines(self.result, profile, self.clock)
        return [(SIGMA1, "muted", used), (SIGMA1, "sparse", deficit)]
