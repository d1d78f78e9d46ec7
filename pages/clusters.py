import streamlit as st

from ptsched.ui import clusters, summary
from ptsched.ui.frame import begin

work, instance = begin(several_clusters=True)
summary.about(work.source, instance)
with st.container(), st.spinner("Solving…"):
    result = work.result(instance)
    clusters.headline(work, result)

labels = ["All clusters", "One cluster", "How it was cut", "Guarantee and practice"]
everything, one, cut, ratios = st.tabs(labels, key="views", on_change="rerun")
if everything.open:
    with everything:
        clusters.all_clusters(work, result)
if one.open:
    with one:
        clusters.one_cluster(work, result)
if cut.open:
    with cut:
        clusters.how_it_was_cut(work, instance)
if ratios.open:
    with ratios:
        clusters.guarantees(instance)
summary.downloads(result)
