"""The job table, edited in place."""

import secrets
from dataclasses import replace
from fractions import Fraction

import pandas as pd
import streamlit as st

from ptsched.errors import InputError
from ptsched.formats.jobs import read_jobs
from ptsched.formats.table import Choices, Roles, Stated, Table
from ptsched.instance import Instance
from ptsched.ui.sources import Source
from ptsched.ui.widgets import problem
from ptsched.ui.workspace import Workspace
from ptsched.words import SECONDS, exact_text

MAX_EDITED = 5_000
_HEADER = ["name", "p", "q"]


def editor(work: Workspace) -> None:
    instance, notes = work.instance, work.notes
    if len(instance) > MAX_EDITED:
        st.info(
            f"Up to {MAX_EDITED:,} jobs can be edited here. Edit the file, and upload it again."
        )
        return
    if "draft" not in notes:
        times = list(map(exact_text, instance.processing_times))
        notes["draft"] = [list(instance.names), times, list(map(str, instance.widths.tolist()))]
    # The widget keeps changes against the table that it began with, and is lost on a page switch.
    if notes.get("editor") not in st.session_state:
        notes["editor"], notes["base"] = f"editor {secrets.token_hex(4)}", notes["draft"]

    st.caption(
        "Double-click a cell to change it. The last row adds a job; select a row to delete it."
    )
    complaint = st.container()
    labels = "name", f"time p{f' ({instance.unit})' * bool(instance.unit)}", "machines q"
    edited = st.data_editor(
        pd.DataFrame(dict(zip(_HEADER, notes["base"], strict=True)), dtype=object),
        column_config={
            k: st.column_config.TextColumn(v) for k, v in zip(_HEADER, labels, strict=True)
        },
        num_rows="dynamic",
        hide_index=True,
        key=notes["editor"],
        alt="The jobs, to edit",
    )
    draft = [[cell if isinstance(cell, str) else "" for cell in edited[key]] for key in _HEADER]
    changed, notes["draft"] = draft != notes["draft"], draft
    if changed or notes.get("draft is bad"):
        try:
            source = _edited(work.source, draft)
        except InputError as error:
            notes["draft is bad"] = True
            with complaint:
                problem(f"{error}\nThe schedule stays as it was.")
        else:
            notes["draft is bad"] = False
            work.update(source)
            if source.instance.unit != instance.unit:  # a new heading makes a new widget
                del notes["draft"], notes["editor"]
            st.rerun()


def _edited(source: Source, draft: list[list[str]]) -> Source:
    instance = source.instance
    table = Table(
        "table", [*draft], range(1, len(draft[0]) + 1), _HEADER, "row", roles=Roles(1, 2, 0)
    )
    table = table.without([r for r, row in enumerate(zip(*draft, strict=True)) if not any(row)])
    if instance.unit:
        table.stated["unit"] = Stated(instance.unit, "the table")
    edited = read_jobs(table, Choices(instance.machines, instance.clusters)).instance
    if instance.unit and edited.unit and edited.unit != instance.unit:  # "2 h" among minutes
        factor = Fraction(SECONDS[edited.unit]) / SECONDS[instance.unit]
        times = [p * factor for p in edited.processing_times]
        sizes = instance.machines, instance.clusters
        edited = Instance(times, edited.widths, *sizes, edited.names, unit=instance.unit)
    title = source.title.removesuffix(", edited") + ", edited"
    return replace(Source(title, edited), machines_from=source.machines_from)
