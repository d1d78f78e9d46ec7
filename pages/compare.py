import streamlit as st

from ptsched.ui import compare, search, summary
from ptsched.ui.frame import begin

work, instance = begin()
summary.about(work.source, instance)
with st.container():
    results = compare.contestants(work)

table, searching = st.columns([4, 3])
with table:
    compare.scores(results)
with searching:
    search.controls(work, instance, in_full=True)
compare.strips(work, results)
