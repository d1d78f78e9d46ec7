import streamlit as st

from ptsched.ui import compare, search, summary
from ptsched.ui.frame import begin

work, instance = begin()
summary.about(work.source, instance)
with st.container():
    results = compare.contestants(work)

table, searching = st.columns([3, 2])
with table:
    compare.scores(work, results)
    search.controls(work, instance, with_exact=True)
with searching:
    search.plot(work, instance)
compare.about_the_recorded_run(work, results)
compare.strips(work, results)
