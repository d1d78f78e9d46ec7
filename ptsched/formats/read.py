"""The one reader behind the app, the command line and `ptsched.read`."""

import io
import os
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import IO, TypeAlias

from ptsched.errors import InputError, quoted
from ptsched.formats.decode import decode
from ptsched.formats.delimited import read_delimited
from ptsched.formats.jobs import Reading, read_jobs
from ptsched.formats.json_ import is_json, read_json
from ptsched.formats.placements import read_schedule
from ptsched.formats.sacct import is_sacct, read_sacct, split_sacct
from ptsched.formats.strip import is_strip, read_strip
from ptsched.formats.swf import is_swf, read_swf
from ptsched.formats.table import BadRows, Choices, Roles, Stated, Table
from ptsched.formats.unpack import is_workbook, read_capped, unpack
from ptsched.formats.workbook import read_workbook
from ptsched.instance import Instance
from ptsched.limits import MAX_BYTES
from ptsched.words import SECONDS

__all__ = ["BadRows", "Choices", "Reading", "load", "read", "read_cells", "read_schedule"]

Source: TypeAlias = str | os.PathLike[str] | bytes | IO[bytes] | IO[str]


def read(
    source: Source,
    machines: int | None = None,
    clusters: int | None = None,
    *,
    sheet: str | int | None = None,
    time_column: str | int | None = None,
    width_column: str | int | None = None,
    name_column: str | int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    skip_invalid: bool = False,
) -> Instance:
    """The jobs in a path, bytes or an open file. The format is told from the content.

    Sheets and columns go by name, or by number from 1. The instance's `notices` say what was
    skipped or assumed. See docs/formats.md.
    """
    choices = Choices(
        machines,
        clusters,
        sheet,
        time_column,
        width_column,
        name_column,
        decimal,
        encoding,
        skip_invalid,
    )
    return load(source, choices).instance


def load(source: Source, choices: Choices) -> Reading:
    data, name = _bytes(source)
    return read_jobs(read_table(data, choices), choices, name)


def read_cells(
    names: Sequence[str],
    times: Sequence[str],
    widths: Sequence[str],
    machines: int,
    clusters: int = 1,
    unit: str | None = None,
) -> Instance:
    """A job for each row of typed cells, in `unit`. Errors name the row and the column."""
    rows = range(1, len(names) + 1)
    table = Table("table", [names, times, widths], rows, ["name", "p", "q"], "row")
    table.roles = Roles(1, 2, 0)
    if unit:
        table.stated["unit"] = Stated(unit, "the table")
    typed = read_jobs(table, Choices(machines, clusters)).instance
    if not unit or typed.unit in (None, unit):
        return typed
    factor = Fraction(SECONDS[typed.unit or unit]) / SECONDS[unit]  # "2 h" among minutes
    converted = [p * factor for p in typed.processing_times]
    return Instance(converted, typed.widths, machines, clusters, typed.names, unit=unit)


def read_table(data: bytes, choices: Choices) -> Table:
    data = unpack(data)
    if is_workbook(data):
        table = read_workbook(data, choices.sheet)
    else:
        text, notices = decode(data, choices.encoding)
        table = _read_text(text)
        table.notices[:0] = notices
    if table.header and not table.roles and is_sacct(table.header):
        return read_sacct(table, choices)
    return table


def _read_text(text: str) -> Table:
    if not text or text.isspace():
        raise InputError("the file is empty, so it has no jobs")
    if is_json(text):
        return read_json(text)
    text = text.rstrip("\n")
    lines = text.split("\n")
    if is_swf(lines):
        return read_swf(lines)
    if is_strip(lines):
        return read_strip(lines)
    table = split_sacct(lines)
    return read_delimited(lines, text) if table is None else table


def _bytes(source: Source) -> tuple[bytes, str]:
    """The content, and the file's name if it has one."""
    if isinstance(source, bytes):
        return read_capped(io.BytesIO(source)), ""
    try:
        if isinstance(source, str | os.PathLike):
            with Path(source).open("rb") as stream:
                return read_capped(stream), os.fspath(source)
        if not hasattr(source, "read"):
            raise InputError("read needs a path, bytes or an open file")
        content = source.read(MAX_BYTES + 1)
        data = content.encode() if isinstance(content, str) else content
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read {quoted(source, 200)}: {cause}") from None
    return read_capped(io.BytesIO(data)), str(getattr(source, "name", ""))
