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

GUIDE = """
- **A rectangle is a job**, as wide as its machines (q) and as high as its time (p). A job that
  finds no machines side by side is drawn in parts.
- **Its class** is tiny up to ¼ of the machines, small up to ⅓, medium up to ½, and else big.
- **A bracket marks a sparse interval**, when under ¾ of the machines are busy. The paper's
  algorithm keeps them so short that it always ends by 4/3 of the optimum (OPT), plus the longest
  job's time (pmax).
- **By keyboard**, go to the picture with Tab. The arrows choose a job, and resize it with Shift.
  A adds, C copies, Delete deletes, Ctrl+Z undoes, and +, − and 0 zoom.
"""

work, _ = begin()
with st.container(horizontal=True, vertical_alignment="center"):
    st.markdown(
        "Each rectangle is a job, which needs some machines for some time. "
        "All should be done as early as possible.",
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

    # The first tab is text: a table would slow the first picture, and every edit.
    labels = ["How to read it", "Jobs", "Edit jobs", "Sparse intervals"]
    guide, jobs, edit, intervals = st.tabs(labels, key="tables", on_change="rerun")
    if guide.open:
        guide.markdown(GUIDE)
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
