"""Instances and schedules as CSV and xlsx."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import Any

from ptsched.errors import InputError
from ptsched.formats.names import escape
from ptsched.formats.table import FORMAT_VERSION
from ptsched.formats.workbook import SUMMARY
from ptsched.instance import Instance
from ptsched.result import Result
from ptsched.words import exact_text

SHEET_ROWS = 1_048_576


def instance_csv(instance: Instance) -> str:
    settings = {
        "format_version": FORMAT_VERSION,
        "machines": instance.machines,
        "clusters": instance.clusters,
        "unit": instance.unit,
    }
    names = [escape(name, for_reading_back=True) for name in instance.names]
    times = map(exact_text, instance.processing_times)
    head = "".join(f"# {key}: {value}\n" for key, value in settings.items() if value)
    return head + _csv(["name", "p", "q"], [names, times, instance.widths.tolist()])


def schedule_csv(result: Result) -> str:
    """A plain table with no comment lines, so that any tool opens it."""
    columns = _with_unit(result)
    columns["name"] = list(map(escape, columns["name"]))
    for key in ("p", "start", "end"):
        columns[key] = list(map(exact_text, columns[key]))
    return _csv(list(columns), list(columns.values()))


def _with_unit(result: Result) -> dict[str, list[Any]]:
    unit = result.instance.unit
    return result.columns() | ({"unit": [unit] * len(result.instance)} if unit else {})


def _csv(header: list[str], columns: Sequence[Iterable[Any]]) -> str:
    """The first column holds names."""
    out = io.StringIO()
    out.write(",".join(header) + "\n")
    names = list(columns[0])
    # A spreadsheet that splits at semicolons or tabs must not find a formula inside a name.
    risky = any(mark in "".join(names) for mark in ";\t\r")
    writer = csv.writer(
        out, lineterminator="\n", quoting=csv.QUOTE_ALL if risky else csv.QUOTE_MINIMAL
    )
    writer.writerows(zip(names, *columns[1:], strict=True))
    return out.getvalue()


def schedule_xlsx(result: Result) -> bytes:
    import xlsxwriter

    instance = result.instance
    if len(instance) >= SHEET_ROWS:
        raise InputError(f"a sheet holds {SHEET_ROWS - 1:,} jobs at most: save as CSV or JSON")
    columns = _with_unit(result)
    summary = {
        "format_version": FORMAT_VERSION,
        "algorithm": result.algorithm,
        "machines": instance.machines,
        "clusters": instance.clusters,
        **({"unit": instance.unit} if instance.unit else {}),
        "makespan": result.makespan,
        "lower_bound": result.lower_bound,
        "quality": result.verdict(),
        "guarantee": result.guarantee_text(),
    }
    intervals = [(i.label or "", i.cluster, i.start, i.end) for i in result.sparse_intervals]
    sheets: dict[str, Iterable[Sequence[Any]]] = {
        "Schedule": [list(columns), *zip(*columns.values(), strict=True)],
        SUMMARY: [("setting", "value"), *summary.items()],
        "Sparse intervals": [("label", "cluster", "start", "end"), *intervals],
    }
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"constant_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            sheet.set_column(0, 0, 20)
            sheet.set_row(0, None, bold)
            for r, row in enumerate(rows):
                for c, value in enumerate(row):
                    _write_cell(sheet, r, c, value)
    return out.getvalue()


def _write_cell(sheet: Any, row: int, column: int, value: Any) -> None:
    """Text is never a formula. A number that a cell would round is written as text."""
    text = value if isinstance(value, str) else exact_text(value)
    if isinstance(value, str) or "/" in text or len(text.replace(".", "").strip("0")) > 15:
        sheet.write_string(row, column, text)
    else:
        sheet.write_number(row, column, float(text))
