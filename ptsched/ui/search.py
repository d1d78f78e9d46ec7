"""Starting, watching and stopping a search for a shorter schedule."""

from functools import partial

import streamlit as st

from ptsched.algorithms.options import Progress
from ptsched.background import Task, search
from ptsched.charts.compare import closing_in
from ptsched.instance import Instance
from ptsched.result import Result
from ptsched.ui.widgets import chart, noted, preferences
from ptsched.ui.workspace import Workspace
from ptsched.words import duration

SECONDS = (2, 5, 15, 60)
REFRESH = 0.5


def collect(work: Workspace) -> None:
    """Keep what a finished search found, whichever page is open."""
    if (task := work.tasks.get("search")) and not task.running:
        del work.tasks["search"]
        work.message = task.error
        if task.findings and isinstance(found := task.findings[-1], Result):
            work.keep(found)
            work.notes["history"] = found.instance.key, task.findings[:-1], found.seconds


def controls(work: Workspace, instance: Instance, in_full: bool = False) -> None:
    """`in_full` adds the exact search and the plot."""
    if task := work.tasks.get("search"):
        _watch(task, instance.unit, in_full)
        return
    seconds = preferences().get("seconds", 5)

    def start(algorithm: str) -> None:
        seed = preferences()["searches"] = preferences().get("searches", -1) + 1
        limit = preferences().get("seconds", 5)
        work.tasks["search"] = Task(partial(search, instance, algorithm, limit, seed), limit)

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.button(
            "Find a shorter schedule",
            on_click=work.attempt,
            args=[partial(start, "best")],
            type="primary",
            disabled=not in_full and work.result().optimal,
        )
        if in_full:
            st.button(
                "Try to prove the optimum", on_click=work.attempt, args=[partial(start, "exact")]
            )
        st.segmented_control(
            "Time limit",
            SECONDS,
            format_func="{} s".format,
            required=True,
            label_visibility="collapsed",
            **noted(preferences(), "seconds", seconds),
        )
    key, history, took = work.notes.get("history", (None, [], 0))
    if key == instance.key:
        first, last = (duration(history[k].makespan, instance.unit) for k in (0, -1))
        outcome = (
            f"went from {first} to {last}"
            if len({p.makespan for p in history}) > 1
            else (f"found nothing shorter than {last}")
        )
        st.caption(f"The search {outcome} in {took:.1f} s.")
        if in_full:
            chart(closing_in(history, took, instance.unit), "search", 260)


@st.fragment(run_every=REFRESH)
def _watch(task: Task, unit: str | None, plotted: bool) -> None:
    if not task.running:
        st.rerun()
    history = [finding for finding in task.findings if isinstance(finding, Progress)]
    text = f"Searching: makespan {duration(history[-1].makespan, unit)}" if history else "Starting…"
    st.progress(min(1.0, task.elapsed / (task.seconds + 1)), text)
    st.button("Stop and keep the best", on_click=task.stop)
    if plotted and history:
        chart(closing_in(history, task.seconds, unit), "searching", 260, saveable=False)
