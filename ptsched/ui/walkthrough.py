"""The parts of the walkthrough page: the choice of a case, the player, and the game."""

from dataclasses import replace
from typing import Any

import streamlit as st

from ptsched.charts.compare import compare
from ptsched.player import Story, asset, offline_page, script
from ptsched.player.still import still
from ptsched.steps.game import earliest_fit
from ptsched.ui import cache
from ptsched.ui.sources import from_sample
from ptsched.ui.widgets import bound, chart, download, plain
from ptsched.ui.workspace import Workspace
from ptsched.words import duration

# A label, and the sample, the number of clusters and the algorithm that show it.
CASES = {
    "stacked": ("stacked", 1, "paper"),
    "no-tiny": ("no-tiny", 1, "paper"),
    "few-tiny": ("few-tiny", 1, "paper"),
    "many-tiny": ("many-tiny", 1, "paper"),
    "N = 1": ("clusters", 1, "mcs2"),
    "N = 2": ("clusters", 2, "paper"),
    "N = 3": ("clusters", 3, "paper"),
    "N = 3i + 1": ("clusters", 4, "paper"),
    "N = 3i + 2": ("clusters", 5, "paper"),
    "N = 3i": ("clusters", 6, "paper"),
    "MCS1": ("clusters", 5, "mcs1"),
}
MAX_GAME_JOBS = 30


def cases(work: Workspace) -> None:
    def show(label: str | None) -> None:
        if label:
            sample, N, algorithm = CASES[label]
            source = from_sample(sample)
            work.open(replace(source, instance=source.instance.on(clusters=N)))
            work.algorithm, work.clusters_set = algorithm, N if sample == "clusters" else None

    now = work.source.recipe.get("sample"), work.instance.clusters, work.construction
    current = next((label for label, case in CASES.items() if case == now), None)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Show a case:", width="content")
        options = bound("case", current, show)
        st.pills("Show a case", list(CASES), label_visibility="collapsed", **options)


@st.cache_resource(show_spinner=False)
def _component() -> Any:
    js = script() + asset("in_app.js")
    return st.components.v2.component(
        "player", html=asset("player.html"), css=asset("player.css"), js=js
    )


def player(work: Workspace) -> None:
    instance, algorithm = work.instance, work.construction
    with st.spinner("Following the construction…"):
        story = cache.told(instance, algorithm)
    key = f"{work.visit} {instance.key} {algorithm}"
    data = {"key": key, "story": story, "step": work.first_step}
    asked = _component()(data=data, key="player", on_figure_change=lambda: None).figure
    if asked in range(1, len(story["steps"]) + 1):
        _figure(story, int(asked))
    with st.container(horizontal=True, vertical_alignment="center"):
        download("Walkthrough as one HTML file", lambda: offline_page(story), "walkthrough.html")
        if algorithm != work.algorithm:
            st.caption("The chosen algorithm has no steps, so this is the paper's.")


@st.dialog("This step as a figure", width="medium")
def _figure(story: Story, number: int) -> None:
    chart(still(story, number - 1), f"step-{number}", 380)


def game(work: Workspace) -> None:
    instance = work.instance.on(clusters=1)
    if len(instance) > MAX_GAME_JOBS:
        st.info(f"The game takes up to {MAX_GAME_JOBS} jobs. Pick a case above, or another sample.")
        return
    if work.notes.get("game", (None,))[0] != instance.key:
        work.notes["game"] = instance.key, []
    order: list[int] = work.notes["game"][1]
    paper, unit = cache.solved(instance, "pts"), instance.unit
    yours = earliest_fit(instance, order) if order else None

    def place(job: int) -> None:
        order.extend({job} - set(order))  # a double click counts once

    def undo() -> None:
        del order[-1:]

    left, right = st.columns([3, 2])
    with right:
        st.markdown("Pick the jobs one by one. Each starts as early as it fits, on one cluster.")
        with st.container(horizontal=True):
            st.metric("Yours", duration(yours.makespan if yours else 0, unit))
            st.metric("Paper", duration(paper.makespan, unit))
            st.metric("Lower bound", duration(paper.lower_bound, unit))
        with st.container(horizontal=True, gap="xxsmall"):
            for j in sorted(
                set(range(len(instance))) - set(order), key=lambda j: -instance.widths[j]
            ):
                size = f"{instance.widths[j]:,} × {duration(instance.grid[j], unit)}"
                label = plain(f"{instance.names[j][:20]}: {size}")
                st.button(label, key=f"place {j}", on_click=place, args=[j])
        if yours and len(order) == len(instance):
            verdicts = (
                "You beat the algorithm.",
                "A draw with the algorithm.",
                "The algorithm wins.",
            )
            verdict = verdicts[
                (yours.makespan >= paper.makespan) + (yours.makespan > paper.makespan)
            ]
            st.success(f"{verdict} Your schedule is {yours.verdict()}.")
        else:
            st.caption("Each button reads name: machines × time.")
        with st.container(horizontal=True):
            st.button("Undo", on_click=undo, disabled=not order)
            st.button("Start again", on_click=order.clear, disabled=not order)
    with left:
        shown = ({"Yours": yours} if yours else {}) | {"Paper": paper}
        chart(compare(shown, paper.lower_bound), "game", 480)
