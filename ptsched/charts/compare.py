"""Several schedules of one instance, and a search closing in."""

from collections.abc import Mapping, Sequence

import numpy as np

from ptsched.algorithms.options import Progress
from ptsched.charts import jobs as draw
from ptsched.charts.scene import SERIES_COLOURS, Axis, Boxes, Curve, Mark, Note, Panel, Scene
from ptsched.charts.view import Clock, View
from ptsched.result import Result
from ptsched.times import Time
from ptsched.words import duration

_CLUSTERS = 8  # more are drawn as their total usage


def compare(results: Mapping[str, Result], bound: Time, view: View | None = None) -> Scene:
    """A panel for each result, on one time axis. Each shows all its clusters."""
    view, unit = view or View(), next(iter(results.values())).instance.unit
    clock = Clock.of(max(r.makespan for r in results.values()), unit, view.window)
    panels = []
    for name, result in results.items():
        instance, N, m = result.instance, result.instance.clusters, result.instance.machines
        jobs = clock.visible(result.schedule, np.arange(len(instance)))
        apart = N <= _CLUSTERS and draw.drawable(result, jobs, draw.MAX_RECTANGLES // len(results))
        stride = m * 1.1 if apart else m
        x = Axis("", 0, (N - 1) * stride + m, {})
        floors = [(c * stride, c * stride + m) for c in range(N)] if apart else [(0, x.high)]
        marks: list[Mark] = [Boxes([(*f, *clock.window) for f in floors], "#8A91A0", style="band")]
        if apart:
            marks += draw.rectangles(result, jobs, clock, draw.by_class(instance), stride)
        else:
            marks += draw.overview(result, jobs, clock, draw.by_class(instance), draw.SLICES // 2)
        if view.marked is not None:
            marks += _marked(result, view.marked, clock, x, stride if apart else None)
        marks.append(clock.line(result.makespan, x, "makespan"))
        marks.append(clock.line_over(marks, bound, x, f"lower bound {duration(bound, unit)}"))
        marks.append(Note(name, x.high / 2, (clock.window[1] + clock.top) / 2))
        panels.append(Panel(x, marks))
    spans = ", ".join(f"{name} {duration(r.makespan, unit)}" for name, r in results.items())
    return Scene(panels, clock.axis, f"Schedules side by side. Makespans: {spans}.", gap=0.03)


def _marked(result: Result, job: int, clock: Clock, x: Axis, stride: float | None) -> list[Mark]:
    """An overview has no place for one job, so its time is marked across the panel."""
    name, schedule = draw.short_name(result.instance, job), result.schedule
    if stride is not None:
        return draw.outlines(result, np.array([job]), clock, name, stride)
    span = clock.at(schedule.start(job)), clock.at(schedule.end(job))
    return [Boxes([(x.low, x.high, *span)], "ink", name, "outline")]


def closing_in(history: Sequence[Progress], seconds: float, unit: str | None) -> Scene:
    """The makespan and the lower bound over the first `seconds` of a search."""
    clock, seconds = Clock.of(history[0].makespan, unit), max(seconds, history[-1].seconds)
    moments = [progress.seconds for progress in history]
    spans = list(zip(moments, [*moments[1:], seconds], strict=True))

    def stairs(levels: list[Time]) -> list[tuple[float, float]]:
        return [(t, clock.at(y)) for span, y in zip(spans, levels, strict=True) for t in span]

    marks = [
        Curve(stairs([p.makespan for p in history]), SERIES_COLOURS[1], "makespan"),
        Curve(stairs([p.lower_bound for p in history]), SERIES_COLOURS[0], "lower bound", "dash"),
    ]
    low, high = clock.at(history[0].lower_bound), clock.at(history[0].makespan)
    margin = (high - low or high) / 10
    last = history[-1]
    alt = (
        f"The search took the makespan to {duration(last.makespan, unit)} and the lower bound "
        f"to {duration(last.lower_bound, unit)}."
    )
    y = Axis(clock.title, low - margin, high + margin)
    return Scene([Panel(Axis("seconds of search", 0, seconds), marks)], y, alt)
