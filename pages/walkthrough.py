import streamlit as st

from ptsched.steps import CONSTRUCTIONS
from ptsched.ui import summary, walkthrough
from ptsched.ui.frame import begin
from ptsched.ui.game import game

work, instance = begin(algorithms=CONSTRUCTIONS)
steps, playing = st.tabs(["Step by step", "Beat the algorithm"], key="tab", bind="query-params")
if steps.open:
    with steps:
        walkthrough.cases(work)
        walkthrough.player(work)
        summary.about(work.source, instance)
if playing.open:
    with playing:
        game(work)
