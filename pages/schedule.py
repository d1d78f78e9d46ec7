import streamlit as st

from ptsched.ui import search, summary, terms
from ptsched.ui.downloads import downloads
from ptsched.ui.edit_table import edit_table
from ptsched.ui.editor import can_drag
from ptsched.ui.frame import begin, page_file
from ptsched.ui.gauge import gauge
from ptsched.ui.job_table import job_table
from ptsched.ui.quick import quick
from ptsched.ui.viewer import viewer

work, _ = begin()
with st.container(horizontal=True, vertical_alignment="center"):
    st.markdown(
        "Each rectangle is a job: it needs some machines (q) for some time (p). All should end "
        "early. Brackets mark sparse intervals, when under ¾ of the machines are busy.",
        width="stretch",
    )
    st.page_link(page_file("walkthrough"), label="See how it is built", icon=":material/school:")


def schedule() -> None:
    instance = work.instance
    summary.about(work.source, instance)
    with st.container(), st.spinner("Solving…"):
        result = work.result()
        summary.notices(dict.fromkeys([*instance.notices, *result.outcome.notices]))

    picture, facts = st.columns([3, 1])
    with picture:
        terms.controls(work)
        viewer(work, result, 0 if instance.clusters == 1 else None, editing=True)
    with facts:
        summary.figures(result)
        summary.guarantee(result)
        gauge(work, result, can_drag(work))
        search.controls(work, instance)
        downloads(result, work.terms)

    labels = ["Jobs", "Edit jobs", "Sparse intervals"]
    jobs, edit, intervals = st.tabs(labels, key="tables", on_change="rerun")
    if jobs.open:
        with jobs:
            job_table(result, work.terms)
    if edit.open:
        with edit:
            edit_table(work)
    if intervals.open:
        with intervals:
            summary.interval_table(result)


quick(work, schedule)
