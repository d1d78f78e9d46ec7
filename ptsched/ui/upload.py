"""How a file was read, and how to mend one that was refused."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from ptsched.formats.table import BadRows, Table
from ptsched.ui.files import Upload
from ptsched.ui.widgets import bound, plain, problem, table
from ptsched.ui.workspace import Workspace
from ptsched.words import count, shortened

_MENDABLE = 12  # more cells are better mended in the file
_MAX_COLUMNS = 60
_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "mac_roman", "shift_jis", "gb18030")


def refusal(work: Workspace) -> None:
    if not work.refused:
        return
    upload, error = work.refused
    with st.container(border=True):
        problem(f"{upload.name}: {error}")
        if isinstance(error, BadRows):
            _mend(work, upload, error)
        with st.expander("Columns and reading options", expanded=not isinstance(error, BadRows)):
            reading_options(work, upload, "refused")
        with st.container(horizontal=True, vertical_alignment="center"):
            if isinstance(error, BadRows) and not upload.choices.skip_invalid:
                skip = partial(_reread, work, upload, skip_invalid=True)
                rows = count(error.rows, "bad row").removeprefix("1 ")
                st.button(f"Skip the {rows}", on_click=skip)
            st.button("Dismiss", on_click=lambda: setattr(work, "refused", None))
            st.caption("The previous jobs stay below.")


def _reread(work: Workspace, upload: Upload, **changes: Any) -> None:
    work.read(upload.choosing(replace(upload.choices, **changes)))


def _mend(work: Workspace, upload: Upload, error: BadRows) -> None:
    """A field for each bad cell. A row of the wrong shape has no one cell to mend."""
    cells = {(f.line, f.column): f for f in error.faults[:_MENDABLE] if f.column is not None}
    if not cells or not upload.preview:
        return
    head = upload.preview[0]
    keys = {cell: f"mend {id(error)} {cell}" for cell in cells}

    def apply() -> None:
        typed = {cell: st.session_state[key] for cell, key in keys.items()}
        changed = {cell: text for cell, text in typed.items() if text != cells[cell].value}
        _reread(work, upload, corrections={**upload.choices.corrections, **changed})

    with st.form("mend", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        for (line, column), fault in cells.items():
            job = f" · {shortened(fault.job, 20)}" * bool(fault.job)
            label = plain(f"{head.where([line]).capitalize()}{job} · column {head.title(column)}")
            st.text_input(label, fault.value, key=keys[line, column], width=240)
        st.form_submit_button("Use these values", on_click=apply, type="primary")
    if any("is more than the" in fault.cause for fault in cells.values()):
        st.caption("If the cluster is larger, set Machines (m) in the sidebar.")


def reading_options(work: Workspace, upload: Upload, key: str) -> None:
    """The first rows, with a choice of what each column holds."""
    choices = upload.choices

    def choice(name: str, value: Any, **also: Any) -> dict[str, Any]:
        return bound(
            f"{key} {name}", value, lambda new: _reread(work, upload, **{name: new}, **also)
        )

    with st.container(horizontal=True):
        if upload.preview:
            head, roles = upload.preview
            if len(head.sheets) > 1:
                afresh = dict.fromkeys(("time_column", "width_column", "name_column"))
                st.selectbox(
                    "Sheet", head.sheets, **choice("sheet", head.sheet, corrections={}, **afresh)
                )
            titles = {c + 1: head.title(c) for c in range(len(head.columns))}
            labels = "Time column (p)", "Machines column (q)", "Name column"
            for role, label, column in zip(roles._fields, labels, roles, strict=True):
                current = None if column is None else column + 1
                change = partial(_choose_column, work, upload, role)
                options = bound(f"{key} {role}", current, change)
                st.selectbox(
                    label, list(titles), None, titles.__getitem__, placeholder="none", **options
                )
        marks = {".": "point: 2.5", ",": "comma: 2,5"}
        decimal = choice("decimal", choices.decimal)
        st.selectbox(
            "Decimal mark", list(marks), None, marks.__getitem__, placeholder="detect", **decimal
        )
        st.selectbox(
            "Encoding",
            _ENCODINGS,
            index=None,
            placeholder="detect",
            **choice("encoding", choices.encoding),
        )
    if upload.preview:
        _first_rows(upload.preview[0])


def _choose_column(work: Workspace, upload: Upload, role: str, number: int | None) -> None:
    """Choosing the column of another role swaps the two."""
    assert upload.preview is not None
    roles = {name: c if c is None else c + 1 for name, c in upload.preview[1]._asdict().items()}
    swapped = {name: roles[role] if c and c == number else c for name, c in roles.items()}
    columns = {f"{name}_column": c for name, c in (swapped | {role: number}).items()}
    _reread(work, upload, **columns)


def _first_rows(head: Table) -> None:
    columns: dict[str, Any] = {head.line_word: list(head.lines)}
    for c, column in enumerate(head.columns[:_MAX_COLUMNS]):
        title = f"{c + 1}: {head.title(c)}" if head.header else f"column {c + 1}"
        columns[title] = [cell[:200] for cell in column]
    table(columns, "The first rows of the file")
