import streamlit as st

from ptsched.ui import summary, walkthrough
from ptsched.ui.frame import begin

work, instance = begin()
walkthrough.cases(work)
steps, game = st.tabs(["Step by step", "Beat the algorithm"], key="lesson", on_change="rerun")
if steps.open:
    with steps:
        walkthrough.player(work)
if game.open:
    with game:
        walkthrough.game(work)
summary.about(work.source, instance)
