"""A schedule's chart with its controls: direction, time window, and the search for a job."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from ptsched.charts import jobs as draw
from ptsched.charts.clusters import PAGE, side_by_side
from ptsched.charts.strip import strip
from ptsched.charts.view import Clock, View, Window
from ptsched.instance import Instance
from ptsched.result import Result
from ptsched.times import Ints
from ptsched.ui.widgets import bound, chart, noted, plain, preferences, save_chart
from ptsched.ui.workspace import Workspace
from ptsched.words import count

_ZOOMABLE = 300  # jobs. With more, the chart has a time window.
_AROUND = 1_500  # jobs at most around one that was searched for, where a window can be that short


def find_job(work: Workspace, instance: Instance) -> int | None:
    """A search field. Returns the job that it names."""

    def search(text: str) -> None:
        work.notes |= {"find": text, "clicked": None}
        work.notes.pop("window", None)

    query = st.text_input(
        "Find a job",
        placeholder="Find a job by name",
        label_visibility="collapsed",
        icon=":material/search:",
        width=210,
        **bound("find", work.notes.get("find", ""), search),
    ).strip()
    clicked: int | None = work.notes.get("clicked")
    if not query or (clicked is not None and clicked < len(instance)):
        return clicked if query else None
    names, folded = instance.names, query.casefold()
    hits = [j for j, name in enumerate(names) if name == query]
    hits = hits or [j for j, name in enumerate(names) if folded in name.casefold()]
    if len(hits) <= 1:
        if not hits:
            st.caption("No job has that name.")
        return hits[0] if hits else None
    label = f"Match, of {len(hits):,}"
    return hits[st.number_input(label, 1, len(hits), key=f"match {query}", width=130) - 1]


def viewer(work: Workspace, result: Result, cluster: int | None, height: int) -> int | None:
    """One cluster, counted from 0, or a page of them. Returns the job that was searched for."""
    instance, notes = result.instance, work.notes
    with st.container(horizontal=True, vertical_alignment="center"):
        horizontal = st.toggle("Time left to right", **noted(preferences(), "horizontal", False))
        marked = find_job(work, instance)
        home = None if marked is None else int(result.schedule.clusters[marked])
        clusters = [cluster] if cluster is not None else _page(result, home)
    jobs = np.flatnonzero(np.isin(result.schedule.clusters, clusters))
    large = len(jobs) > _ZOOMABLE

    window: Window | None = None
    if large:
        owner, chosen = notes.get("window", (None, None))
        around = _around(result, jobs, marked) if marked is not None and home in clusters else None
        window = chosen if owner == (instance.key, result.makespan) else around
    view = View(horizontal, window, marked)
    clock = Clock.of(result.makespan, instance.unit, window)
    if marked is not None:
        st.info(plain(draw.describe(result, marked).replace("\n", " ", 1).replace("\n", ", ")))
    if large:
        _say_what_is_drawn(result, clock.visible(result.schedule, jobs))

    scene = (
        side_by_side(result, clusters, view) if cluster is None else strip(result, cluster, view)
    )
    zoom = partial(_dragged, work, result, horizontal) if large else None
    name = "clusters" if cluster is None else "schedule"
    chart(scene, name, height - 100 * large, zoom, drag=large, saveable=False)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if large:
            _window_controls(work, result, clock)
        st.space("stretch")
        save_chart(lambda: scene, name)
    return marked


def _page(result: Result, home: int | None) -> list[int]:
    """At first the page of the job that was searched for, or else of the highest cluster."""
    N = result.instance.clusters
    home = int(result.schedule.heights.argmax()) if home is None else home
    pages, page = -(-N // PAGE), 1 + home // PAGE
    if pages > 1:
        label = f"Page, of {pages:,} with {PAGE} clusters each"
        page = st.number_input(label, 1, pages, page, key=f"cluster page {N} {home}", width=240)
    return list(range((page - 1) * PAGE, min(N, page * PAGE)))


def _around(result: Result, jobs: Ints, job: int) -> Window:
    """The job with a margin, or as much of its beginning as can be drawn job by job."""
    schedule, clock = result.schedule, Clock.of(result.makespan, result.instance.unit)
    start, end = clock.at(schedule.start(job)), clock.at(schedule.end(job))
    reach = 2 * (end - start)
    for _ in range(12):
        window = max(0.0, start - reach / 2), start + reach
        shown = Clock.of(result.makespan, result.instance.unit, window).visible(schedule, jobs)
        if draw.drawable(result, shown, _AROUND):
            break
        reach /= 2
    return window if window[0] < window[1] else clock.window


def _set_window(work: Workspace, result: Result, low: float, high: float) -> None:
    whole = Clock.of(result.makespan, result.instance.unit).window
    low, high = sorted((max(0.0, low), max(0.0, high)))
    window = (low, high) if low < high and (low, high) != whole else None
    work.notes["window"] = (result.instance.key, result.makespan), window


def _dragged(
    work: Workspace, result: Result, horizontal: bool, selection: Mapping[str, Any]
) -> None:
    for box in selection["box"][-1:]:
        _set_window(work, result, *box["x" if horizontal else "y"])


def _say_what_is_drawn(result: Result, shown: Ints) -> None:
    jobs = count(len(shown), "job")
    if draw.drawable(result, shown):
        st.caption(f"All {jobs} of this time window are drawn. Drag along the time to zoom in.")
    else:
        st.caption(
            f"An overview of {jobs}, as usage by class. Drag along the time to zoom in on jobs."
        )


def _window_controls(work: Workspace, result: Result, clock: Clock) -> None:
    (low, high), change = clock.window, partial(_set_window, work, result)
    style: dict[str, Any] = {"min_value": 0.0, "format": "%.6g", "width": 125}
    st.number_input(f"From {clock.title}", **style, **bound("from", low, lambda t: change(t, high)))
    st.number_input("To", **style, **bound("to", high, lambda t: change(low, t)))
    st.button("Show all", on_click=lambda: change(0, 0), disabled=not clock.zoomed)
