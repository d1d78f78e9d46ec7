"""What there is to say about a result: its figures, its tables and its files."""

from collections.abc import Collection, Sequence
from functools import partial
from typing import Any

import streamlit as st

from ptsched.formats.write import (
    SHEET_ROWS,
    instance_csv,
    schedule_csv,
    schedule_json,
    schedule_xlsx,
)
from ptsched.instance import CLASSES, Instance
from ptsched.result import Result
from ptsched.ui.sources import Source
from ptsched.ui.widgets import download, paged, plain, problem, table
from ptsched.words import UNIT_NAMES, count, decimal, duration, interval_name, number, percent_up

_NUMBERED = 5_000  # jobs. For more, machine numbers can take seconds, and so wait to be asked for.
_MEANINGS = (
    "In a sparse interval fewer than ¾ of the machines are busy. Its deficit is the area missing "
    "to ¾, divided by m. I1 lies in σ1, the stack of big jobs (ᴮ below its cut, ᵀ above). I2 and "
    "I3 lie in σ2, the two stacks of medium and small jobs. I2 is inside it, where two jobs "
    "leave too little room for a third. I3 is at its top, where the jobs run out."
)


def about(source: Source, instance: Instance) -> None:
    where = count(instance.machines, "machine")
    if instance.clusters > 1:
        where = f"{instance.clusters:,} clusters of {where}"
    size = f"{count(len(instance), 'job')} on {where}"
    st.markdown(
        f"**{plain(source.title)}** · {plain(' · '.join(filter(None, [size, source.about])))}"
    )


def notices(texts: Collection[str]) -> None:
    if texts:
        st.info(plain(" ".join(texts)), icon=":material/info:")


def figures(result: Result) -> None:
    unit = result.instance.unit
    if result.faults:
        problem(f"This schedule is {result.verdict()}.")
    for label, time, meaning in (
        ("Makespan", result.makespan, "When the last job ends"),
        ("Lower bound", result.lower_bound, "No schedule can end earlier"),
    ):
        exact = f": {number(time)} {unit}." if unit else "."
        st.metric(label, plain(duration(time, unit)), help=meaning + exact)
    if not result.faults:
        gap = "optimal" if result.optimal else f"at most {percent_up(result.gap)}"
        st.metric("Proved" if result.optimal else "Above the optimum", gap)


def guarantee(result: Result) -> None:
    if result.faults:
        return
    promise = "**No worst-case guarantee.**"
    if result.guarantee:
        formula, _, numbers = result.guarantee_text().partition(": ")
        promise = f"**Guarantee** {formula}:  \n{numbers}"
        promise += f" ({UNIT_NAMES[unit]})" if (unit := result.instance.unit) else ""
    st.markdown(promise, help="OPT is the optimum, and pmax the longest job's time.")
    st.caption("Checked as feasible." + f" Branch: {result.branch}." * bool(result.branch))


def downloads(result: Result) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        download("Schedule CSV", lambda: schedule_csv(result), "schedule.csv", help="The schedule")
        download("JSON", lambda: schedule_json(result), "schedule.json", help="The schedule")
        too_long = len(result.instance) >= SHEET_ROWS
        download("Excel", lambda: schedule_xlsx(result), "schedule.xlsx", disabled=too_long)
        jobs = partial(instance_csv, result.instance)
        download("Jobs only", jobs, "jobs.csv", help="The instance, to upload again")


def job_table(result: Result, cluster: int | None = None) -> None:
    instance, schedule = result.instance, result.schedule
    everything: Sequence[int] = range(len(instance))
    own = everything if cluster is None else schedule.jobs_on(cluster).tolist()
    jobs, classes = [own[row] for row in paged(len(own), "job", "jobs")], instance.classes
    columns: dict[str, list[Any]] = {
        "name": [instance.names[j] for j in jobs],
        "time p" + f" ({instance.unit})" * bool(instance.unit): [instance.grid[j] for j in jobs],
        "machines q": instance.widths[jobs].tolist(),
        "class": [CLASSES[classes[j]] for j in jobs],
        "cluster": (schedule.clusters[jobs] + 1).tolist(),
        "start": list(map(schedule.start, jobs)),
        "end": list(map(schedule.end, jobs)),
    }
    if len(instance) <= _NUMBERED or st.toggle("Work out the machine numbers"):
        with st.spinner("Giving each job its machines…"):
            columns["on machines"] = [result.allocation.text(j) for j in jobs]
    table(columns, "When and where each job runs")


def interval_table(result: Result, cluster: int | None = None) -> None:
    own = [i for i in result.sparse_intervals if cluster is None or i.cluster == cluster + 1]
    st.caption(f"{_MEANINGS} Here the deficits add up to {decimal(sum(i.deficit for i in own))}.")
    shown = [own[row] for row in paged(len(own), "interval", "intervals")]
    columns: dict[str, list[Any]] = {
        "interval": [interval_name(i.label) for i in shown],
        "cluster": [i.cluster for i in shown],
        "start": [i.start for i in shown],
        "end": [i.end for i in shown],
        "least in use": [i.least_usage for i in shown],
        "most in use": [i.most_usage for i in shown],
        "deficit": [decimal(i.deficit) for i in shown],
    }
    table(columns, "The sparse intervals")
