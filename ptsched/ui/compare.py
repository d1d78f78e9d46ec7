"""The parts of the compare page."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import streamlit as st

from ptsched.charts import jobs as draw
from ptsched.charts.compare import compare
from ptsched.charts.view import View
from ptsched.result import Result
from ptsched.times import Time
from ptsched.ui import cache
from ptsched.ui.viewer import find_job
from ptsched.ui.widgets import chart, picked, plain, table
from ptsched.ui.workspace import LABELS, Workspace
from ptsched.words import duration, percent_up


def contestants(work: Workspace) -> dict[str, Result]:
    """The fast algorithms, and whatever was found or uploaded."""
    instance = work.instance
    papers = ["pts"] if instance.clusters == 1 else ["mcs1", "mcs2"]
    with st.spinner("Running the fast algorithms…"):
        results = {name: cache.solved(instance, name) for name in (*papers, "greedy", "best")}
    return {LABELS[name]: result for name, result in (results | work.kept()).items()}


def best_bound(results: Mapping[str, Result]) -> Time:
    return max(result.lower_bound for result in results.values())


def scores(results: Mapping[str, Result]) -> None:
    bound, rows = best_bound(results), results.values()

    def gap(result: Result) -> str:
        if result.faults:
            return "infeasible"
        share = Fraction(result.makespan) / bound - 1
        return percent_up(share) if share else "optimal"

    columns: dict[str, list[Any]] = {
        "algorithm": list(results),
        "makespan": [duration(r.makespan, r.instance.unit, in_full=True) for r in rows],
        "gap to the bound": list(map(gap, rows)),
        "guarantee": [str(r.guarantee or "none") for r in rows],
        "run time": [f"{1000 * r.seconds:,.1f} ms" if r.seconds else "" for r in rows],
    }
    table(columns, "The algorithms compared")


def strips(work: Workspace, results: Mapping[str, Result]) -> None:
    instance = work.instance

    def select(selection: Mapping[str, Any]) -> None:
        job = picked(selection)
        work.notes |= {"clicked": job, "find": "" if job is None else instance.names[job]}

    with st.container(horizontal=True, vertical_alignment="center"):
        marked = find_job(work, instance)
        if marked is None:
            st.caption("Click a job, or search for it, to mark it in every strip.")
        else:
            starts = (
                f"{duration(r.schedule.start(marked), instance.unit)} in {name}"
                for name, r in results.items()
            )
            st.caption(plain(f"{draw.short_name(instance, marked)} starts at {', '.join(starts)}."))
    chart(compare(results, best_bound(results), View(marked=marked)), "comparison", 400, select)
