"""Starting, watching and stopping a search for a shorter schedule."""

from functools import partial

import streamlit as st

from ptsched.algorithms.options import Progress
from ptsched.background import Task, search
from ptsched.charts.compare import closing_in
from ptsched.instance import Instance
from ptsched.result import Result
from ptsched.ui.widgets import chart, noted, preferences
from ptsched.ui.workspace import GLOSSARY, Workspace
from ptsched.words import duration

SECONDS = (2, 5, 15, 60)
REFRESH = 0.5
_PLOT_HEIGHT = 215


def collect(work: Workspace) -> None:
    """Keep what a finished search found, whichever page is open. Other jobs end a search."""
    if (task := work.tasks.get("search")) and preferences()["searched"] != work.instance.key:
        task.stop()
    if task and not task.running:
        del work.tasks["search"]
        work.message = task.error
        if task.findings and isinstance(found := task.findings[-1], Result):
            work.keep(found)
            work.notes["history"] = found.instance.key, task.findings[:-1], found.seconds


def controls(work: Workspace, instance: Instance, with_exact: bool = False) -> None:
    if task := work.tasks.get("search"):
        _watch(task, instance.unit)
        return

    def start(algorithm: str) -> None:
        preferences()["searched"] = instance.key
        seed = preferences()["searches"] = preferences().get("searches", -1) + 1
        limit = preferences().get("seconds", SECONDS[1])
        work.tasks["search"] = Task(partial(search, instance, algorithm, limit, seed), limit)

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.button(
            "Find a shorter schedule",
            on_click=work.attempt,
            args=[partial(start, "best")],
            type="primary",
            disabled=not with_exact and work.result().optimal,
        )
        if with_exact:
            st.button("Prove the optimum", on_click=work.attempt, args=[partial(start, "exact")])
        st.segmented_control(
            "Time limit",
            SECONDS,
            format_func="{} s".format,
            required=True,
            label_visibility="collapsed",
            **noted(preferences(), "seconds", SECONDS[1]),
        )
    key, history, took = work.notes.get("history", (None, [], 0))
    if key == instance.key:
        first, last = history[0].makespan, history[-1].makespan
        outcome = f"saved {duration(first - last, instance.unit)} on" if last < first else "kept"
        st.caption(f"In {max(took, 0.01):.2f} s, the search {outcome} the paper's makespan.")


def plot(work: Workspace, instance: Instance) -> None:
    """The makespan and the bound closing in: live, or of the last search."""
    key, history, took = work.notes.get("history", (None, [], 0))
    if task := work.tasks.get("search"):
        _live_plot(task, instance.unit)
    elif key == instance.key:
        chart(closing_in(history, took, instance.unit), "search", _PLOT_HEIGHT)
    else:
        st.caption(GLOSSARY)
        st.caption(
            "A search starts from the best of these. It shortens the schedule and raises the lower "
            "bound, and is plotted here as the two close in. If they meet, the schedule is optimal."
        )


def _history(task: Task) -> list[Progress]:
    return [finding for finding in task.findings if isinstance(finding, Progress)]


@st.fragment(run_every=REFRESH)
def _watch(task: Task, unit: str | None) -> None:
    if not task.running:
        st.rerun()
    text = "Starting the search…"
    if task.stopping:
        text = "Ending the search…"
    elif history := _history(task):
        text = f"Searching. Makespan so far: {duration(history[-1].makespan, unit, in_full=True)}"
    st.progress(min(1.0, task.elapsed / (task.seconds + 1)), text)
    st.button("Stop and keep the best", on_click=task.stop)


@st.fragment(run_every=REFRESH)
def _live_plot(task: Task, unit: str | None) -> None:
    if (history := _history(task)) and not task.stopping:
        scene = closing_in(history, min(task.elapsed, task.seconds), unit)
        chart(scene, "searching", _PLOT_HEIGHT, saveable=False)
