"""The parts of the compare page."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
import streamlit as st

from ptsched.charts import jobs as draw
from ptsched.charts.compare import compare
from ptsched.charts.scene import Scene
from ptsched.charts.view import View
from ptsched.result import Result
from ptsched.terms.calendar import Calendar
from ptsched.terms.recorded import recorded_run
from ptsched.times import Ints, Time
from ptsched.ui import cache, terms
from ptsched.ui.viewer import show
from ptsched.ui.widgets import attribute, plain, table
from ptsched.ui.workspace import LABELS, Workspace
from ptsched.words import count, duration, percent_up

RECORDED = "As recorded"


@dataclass
class Comparing:
    with_recorded: bool = True  # it can be so long that it dwarfs the others


@dataclass(frozen=True)
class _Comparison:
    """A subject for the viewer."""

    results: Mapping[str, Result]
    bound: Time

    @property
    def result(self) -> Result:
        return max(self.results.values(), key=lambda result: result.makespan)

    @property
    def key(self) -> Hashable:
        return self.bound, *((name, result.schedule) for name, result in self.results.items())

    def jobs(self) -> Ints:
        return np.arange(len(self.result.instance))

    def scene(self, view: View) -> Scene:
        return compare(self.results, self.bound, view)

    def describe(self, job: int, calendar: Calendar | None) -> str:
        instance, starts = self.result.instance, []
        for name, result in self.results.items():
            start = result.schedule.start(job)
            when = calendar.text(start) if calendar else duration(start, instance.unit)
            starts.append(f"{when} as recorded" if name == RECORDED else f"{when} in {name}")
        return f"{draw.short_name(instance, job)} starts at {', '.join(starts)}."


def contestants(work: Workspace) -> dict[str, Result]:
    """The fast algorithms, whatever was found or uploaded, and the run that the file records."""
    instance = work.instance
    papers = ["pts"] if instance.clusters == 1 else ["mcs1", "mcs2"]
    with st.spinner("Running the fast algorithms…"):
        results = {name: cache.solved(instance, name) for name in (*papers, "greedy", "best")}
    results = {LABELS[name]: result for name, result in (results | work.kept()).items()}
    if run := cache.derived(instance, RECORDED, lambda: recorded_run(instance)):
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
    instance, machines = work.instance, run.instance.machines
    sentences = [
        f"As recorded, these jobs took {duration(run.makespan, instance.unit)}, at "
        f"{_utilisation(run)} utilisation of {count(machines, 'machine')}."
    ]
    if machines > instance.machines * instance.clusters:
        sentences.append("So many were in use at once, which is more than there are now.")
    sentences.append(
        "That run had to wait for jobs to be submitted, and the other schedules do not. So they "
        "do not show what a better scheduler would have saved."
    )
    if work.terms.filter:
        sentences.append("It also shared the machines with the jobs that the filter hides.")
    st.info(plain(" ".join(sentences)), icon=":material/history:")


def strips(work: Workspace, results: Mapping[str, Result], stressed: Sequence[int] = ()) -> None:
    bound, drawn = best_bound(results), dict(results)
    with st.container(horizontal=True, vertical_alignment="center"):
        terms.controls(work)
        choice = attribute(work.state(Comparing), "with_recorded")
        if RECORDED in results and not st.toggle("Draw the recorded run", **choice):
            del drawn[RECORDED]
        st.caption("Click a job, or find it by name, to mark it in every strip.")
    show(work, _Comparison(drawn, bound), "comparison", 400, stressed)
