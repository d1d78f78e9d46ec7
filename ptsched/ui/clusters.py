"""The parts of the clusters page."""

from typing import Any

import streamlit as st

from ptsched.charts import clusters as charts
from ptsched.charts.ratios import ratios
from ptsched.generate import generate
from ptsched.instance import Instance
from ptsched.result import Result
from ptsched.solve import solve
from ptsched.ui import cache, summary
from ptsched.ui.viewer import viewer
from ptsched.ui.widgets import chart, noted, paged, preferences, table
from ptsched.ui.workspace import GLOSSARY, LABELS, Workspace
from ptsched.words import count, duration

_METHODS = {
    "greedy": "With one cluster, MCS2 runs Greedy.",
    "balance": "With two or three clusters, the area is balanced, and each cluster runs Greedy.",
    "3i+1": "One PTS schedule is cut into pieces. The jobs on the cuts get their own clusters.",
    "3i+2": "N = 3i + 2: the top slice of one PTS schedule gets a cluster, and the rest is cut up.",
    "3i": "N = 3i: one PTS schedule is cut into 2i pieces. This method is ptsched's own, and not "
    "that of Jansen and Rau, to which the paper refers.",
}


def headline(work: Workspace, result: Result) -> None:
    instance = result.instance
    with st.container(horizontal=True):
        summary.figures(result)
        if result.guarantee and not result.guarantee.plus_pmax:
            st.metric(
                "Proven ratio", str(result.guarantee.ratio), help="On every instance, for this N."
            )
        name = LABELS[result.algorithm] if result.case else LABELS.get(work.algorithm, "")
        method = _METHODS.get(result.case or "", "")
        st.caption(f"**{name}.** {method}", help=GLOSSARY, width=340)
    if instance != work.instance:
        with st.container(horizontal=True, vertical_alignment="center"):
            N = instance.clusters
            st.caption(f"These jobs are set for one cluster. This page tries {N}.", width="content")
            st.button(
                f"Use {N} on every page", on_click=lambda: work.resize(clusters=N), type="tertiary"
            )


def all_clusters(work: Workspace, result: Result) -> None:
    if result.instance.clusters > charts.PAGE:
        chart(charts.heights(result), "heights", 200)
    viewer(work, result, None, 400)
    shown = [result.clusters[c] for c in paged(len(result.clusters), "cluster", "clusters")]
    columns: dict[str, list[Any]] = {
        "cluster": [c.number for c in shown],
        "role": [c.role for c in shown],
        "jobs": [c.jobs for c in shown],
        "height": [c.height for c in shown],
        "utilisation (%)": [round(float(100 * c.utilisation), 1) for c in shown],
    }
    table(columns, "The role and the load of each cluster")


def one_cluster(work: Workspace, result: Result) -> None:
    N, unit = result.instance.clusters, result.instance.unit
    with st.container(horizontal=True, vertical_alignment="bottom"):
        highest = int(result.schedule.heights.argmax()) + 1
        number = st.number_input(
            "Cluster", 1, N, width=140, **noted(work.notes, f"of {N}", highest)
        )
        cluster = result.clusters[number - 1]
        st.markdown(
            f"**Cluster {number:,}**, {cluster.role}: {count(cluster.jobs, 'job')}, height "
            f"{duration(cluster.height, unit)}, {float(cluster.utilisation):.0%} in use."
        )
    found = viewer(work, result, number - 1, 420)
    if found is not None and found != work.notes.get("followed"):
        work.notes |= {"followed": found, f"of {N}": int(result.schedule.clusters[found]) + 1}
        st.rerun()
    summary.job_table(result, number - 1)
    summary.interval_table(result, number - 1)


def how_it_was_cut(work: Workspace, instance: Instance) -> None:
    result = cache.solved(instance, "mcs1" if work.algorithm == "mcs1" else "mcs2")
    if cutting := result.outcome.cutting:
        by_cluster = st.toggle("Colour by cluster", **noted(preferences(), "by cluster", False))
        single = cache.solved(instance.on(clusters=1), "pts")
        st.caption(
            f"{LABELS[result.algorithm]} cuts the one-cluster schedule into "
            f"{count(cutting.pieces, 'piece')}. The cuts go through "
            f"{count(len(cutting.crossing), 'job')}. One more cluster takes the jobs of two cuts."
        )
        chart(charts.cuts(result, single, by_cluster), "cuts", 440)
    elif result.case == "balance":
        st.caption(
            "MCS2 makes no cut for two or three clusters. It splits the heavy jobs evenly, and "
            "gives each light job to the cluster with the least area."
        )
        chart(charts.balance(result), "balance", 440)
    else:
        st.info("One cluster needs no cut. Set Clusters (N) to 2 or more.")


def guarantees(instance: Instance) -> None:
    measured = {LABELS[name]: cache.solved(instance, name) for name in ("mcs2", "greedy")}
    left, right = st.columns([3, 2])
    with left:
        chart(ratios(instance.clusters, measured), "ratios", 420)
    with right:
        here = " and ".join(f"{name} {float(1 + r.gap):.3f}" for name, r in measured.items())
        st.markdown(
            "**The paper buys a worst-case guarantee, not a short schedule.** About a third of the "
            f"clusters hold only jobs from the cuts. Here, makespan / lower bound is {here}."
            "\n\nMeasured on this server, on 10,000 uniform jobs:"
        )
        table(_typical(), "Makespan / lower bound on uniform jobs")
        st.caption("For N = 3i the ratio is that of ptsched's own method, not Jansen and Rau's.")


@st.cache_resource(show_spinner="Measuring…")
def _typical() -> dict[str, list[Any]]:
    counts, jobs = list(range(4, 9)), generate("uniform", 10_000, 100_000)
    return {"N": counts} | {
        LABELS[name]: [f"{float(1 + solve(jobs.on(clusters=N), name).gap):.3f}" for N in counts]
        for name in ("mcs2", "greedy")
    }
