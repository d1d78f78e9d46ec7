"""The parts of the compare page."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any
from weakref import ref

import streamlit as st

from ptsched.charts import jobs as draw
from ptsched.charts.compare import compare
from ptsched.charts.scene import Scene
from ptsched.charts.view import View
from ptsched.result import Result
from ptsched.terms.recorded import recorded_run
from ptsched.times import Time
from ptsched.ui import cache, terms
from ptsched.ui.finding import Finding, find_job
from ptsched.ui.widgets import attribute, chart, picked, plain, table
from ptsched.ui.workspace import LABELS, Workspace
from ptsched.words import count, duration, percent_up

RECORDED = "As recorded"
_SCENE_SIZE = 5 * draw.MAX_RECTANGLES  # in jobs of the cache


@dataclass
class Comparing:
    with_recorded: bool = True  # it can be so long that it dwarfs the others


def contestants(work: Workspace) -> dict[str, Result]:
    """The fast algorithms, whatever was found or uploaded, and the run that the file records."""
    instance = work.instance
    papers = ["pts"] if instance.clusters == 1 else ["mcs1", "mcs2"]
    with st.spinner("Running the fast algorithms…"):
        results = {name: cache.solved(instance, name) for name in (*papers, "greedy", "best")}
    results = {LABELS[name]: result for name, result in (results | work.kept()).items()}
    if instance.recorded and (
        run := cache.derived(instance, RECORDED, lambda: recorded_run(instance))
    ):
        results[RECORDED] = run
    return results


def best_bound(results: Mapping[str, Result]) -> Time:
    return max(result.lower_bound for result in results.values())


def scores(results: Mapping[str, Result]) -> None:
    bound, rows = best_bound(results), results.values()

    def gap(name: str, result: Result) -> str:
        if name == RECORDED:
            return "not comparable"
        if result.faults:
            return "infeasible"
        share = Fraction(result.makespan) / bound - 1
        return percent_up(share) if share else "optimal"

    columns: dict[str, list[Any]] = {
        "schedule": list(results),
        "makespan": [duration(r.makespan, r.instance.unit, in_full=True) for r in rows],
        "utilisation": list(map(_utilisation, rows)),
        "gap to the bound": [gap(name, result) for name, result in results.items()],
        "guarantee": [str(r.guarantee or "none") for r in rows],
        "run time": [f"{1000 * r.seconds:,.1f} ms" if r.seconds else "" for r in rows],
    }
    table(columns, "The schedules compared")


def _utilisation(result: Result) -> str:
    return f"{float(result.utilisation):.1%}"


def about_the_recorded_run(work: Workspace, results: Mapping[str, Result]) -> None:
    if (run := results.get(RECORDED)) is None:
        return
    instance = work.instance
    sentences = [
        f"As recorded, these jobs took {duration(run.makespan, instance.unit)}, at "
        f"{_utilisation(run)} utilisation. That run had to wait for jobs to be submitted, and the "
        "other schedules do not. So they do not show what a better scheduler would have saved."
    ]
    if work.terms.filter:
        sentences.append("It also shared the machines with the jobs that the filter hides.")
    if (peak := run.instance.machines) > (machines := instance.machines * instance.clusters):
        sentences.append(
            f"It used up to {count(peak, 'machine')} at once, more than these {machines:,}, and "
            "its utilisation is of that peak."
        )
    st.info(plain(" ".join(sentences)), icon=":material/history:")


def strips(work: Workspace, results: Mapping[str, Result]) -> None:
    instance, bound = work.instance, best_bound(results)

    def select(selection: Mapping[str, Any]) -> None:
        work.state(Finding).point_at(instance, picked(selection))

    with st.container(horizontal=True, vertical_alignment="center"):
        marked = find_job(work, instance)
        terms.controls(work)
        shown = attribute(work.state(Comparing), "with_recorded")
        if RECORDED in results and not st.toggle("Draw the recorded run", **shown):
            results = {name: result for name, result in results.items() if name != RECORDED}
        st.caption(plain(_starts(work, results, marked)))
    view = View(marked=marked, terms=work.terms)
    chart(_scene(results, bound, view), "comparison", 400, select)


def _starts(work: Workspace, results: Mapping[str, Result], job: int | None) -> str:
    if job is None:
        return "Click a job, or search for it, to mark it in every strip."
    instance = work.instance
    calendar = work.terms.calendar(instance, max(r.makespan for r in results.values()))
    starts = []
    for name, result in results.items():
        start = result.schedule.start(job)
        when = calendar.text(start) if calendar else duration(start, instance.unit)
        starts.append(f"{when} as recorded" if name == RECORDED else f"{when} in {name}")
    return f"{draw.short_name(instance, job)} starts at {', '.join(starts)}."


def _scene(results: Mapping[str, Result], bound: Time, view: View) -> Scene:
    """Weak references tell the schedules apart without keeping them in memory."""
    schedules = tuple((name, ref(result.schedule)) for name, result in results.items())
    key = "comparison", schedules, bound, view
    return cache.cached(key, _SCENE_SIZE, lambda: compare(results, bound, view))
