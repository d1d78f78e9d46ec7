"""Excel and OpenDocument workbooks.

They are parsed in a child process. A small file can claim a sheet of billions of cells, and the
parser then aborts the process that it runs in, which must not be a server with other visitors.
"""

import json
import subprocess
import sys
from pathlib import Path

from ptsched.errors import InputError, quoted
from ptsched.formats.cells import is_numeric
from ptsched.formats.layout import locate, names_both
from ptsched.formats.table import Stated, Table, transposed
from ptsched.limits import MAX_CELLS

SUMMARY = "Summary"  # the sheet on which ptsched's own workbooks keep their settings
_SECONDS = 120


def read_workbook(data: bytes, choice: str | int | None) -> Table:
    sheets = _parse(data)
    tables = {name: _table(rows) for name, rows in sheets.items() if choice is None}
    name = _chosen(list(sheets), choice) if choice is not None else _likeliest(tables)
    table = tables.get(name) or _table(sheets[name])
    table.sheets, table.sheet = list(sheets), name

    summary = {row[0]: row[1] for row in sheets.get(SUMMARY, ()) if len(row) >= 2}
    if "format_version" in summary:
        for key in summary.keys() & {"format_version", "machines", "clusters", "unit", "algorithm"}:
            table.stated[key] = Stated(summary[key], f"the sheet {SUMMARY}")
    elif choice is None and len(sheets) > 1:
        others = ", ".join(quoted(other) for other in sheets if other != name)
        table.notices.append(f"Read the sheet {quoted(name)}, and not {others}.")
    return table


def _parse(data: bytes) -> dict[str, list[list[str]]]:
    # -P keeps this folder off the child's import path.
    command = [sys.executable, "-P", Path(__file__).with_name("workbook_child.py"), str(MAX_CELLS)]
    try:
        child = subprocess.run(command, input=data, capture_output=True, timeout=_SECONDS)  # type: ignore[arg-type]
    except subprocess.TimeoutExpired:
        raise InputError("the workbook takes too long to read: save the sheet as CSV") from None
    if child.returncode or not (sheets := json.loads(child.stdout)):
        raise InputError(
            "the workbook cannot be read: it is damaged, locked by a password, or spans more than "
            f"the limit of {MAX_CELLS:,} cells. Try saving the sheet as CSV."
        )
    return sheets  # type: ignore[no-any-return]


def _table(rows: list[list[str]]) -> Table:
    columns = transposed(rows, max(map(len, rows), default=1))
    return locate(Table("workbook", columns, range(1, len(rows) + 1)))


def _likeliest(tables: dict[str, Table]) -> str:
    def merit(name: str) -> tuple[bool, bool]:
        table = tables[name]
        has_jobs = len(table) > 0 and sum(map(is_numeric, table.row(len(table) // 2))) >= 2
        return names_both(table.header or ()), has_jobs

    return max(tables, key=merit)


def _chosen(names: list[str], choice: str | int) -> str:
    known = {str(number): name for number, name in enumerate(names, 1)}
    if not isinstance(choice, int):
        known |= {name.casefold(): name for name in names}
    if (name := known.get(str(choice).casefold())) is None:
        listed = ", ".join(map(quoted, names))
        raise InputError(f"there is no sheet {quoted(choice)}. The sheets are {listed}.")
    return name
