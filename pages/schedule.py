import streamlit as st

from ptsched.ui import search, summary
from ptsched.ui.editor import editor
from ptsched.ui.frame import begin, page_file
from ptsched.ui.upload import reading_options
from ptsched.ui.viewer import viewer

work, instance = begin()
st.markdown(
    "Each job needs some of the machines (q) for some time (p), and all jobs should end as early "
    "as possible. Below, every rectangle is a job, and brackets mark sparse intervals: times when "
    "under ¾ of the machines are busy."
)
summary.about(work.source, instance)
with st.container(), st.spinner("Solving…"):
    result = work.result()
    summary.notices(dict.fromkeys([*instance.notices, *result.outcome.notices]))

picture, facts = st.columns([3, 1])
with facts:
    summary.figures(result)
    summary.guarantee(result)
    search.controls(work, instance)
    summary.downloads(result)
    st.page_link(
        page_file("walkthrough"), label="See how the paper builds it", icon=":material/school:"
    )
with picture, st.spinner("Drawing…"):
    viewer(work, result, 0 if instance.clusters == 1 else None, height=540)

labels = ["Jobs", "Edit jobs", "Sparse intervals", "Columns of the file"]
jobs, edit, intervals, file = st.tabs(labels, key="tables", on_change="rerun")
if jobs.open:
    with jobs:
        summary.job_table(result)
if edit.open:
    with edit:
        editor(work)
if intervals.open:
    with intervals:
        summary.interval_table(result)
if file.open:
    with file:
        if work.source.upload:
            reading_options(work, work.source.upload, "read")
        else:
            st.caption("For an uploaded file, until you edit its jobs, this shows how it was read.")
