"""JSON: a schedule that ptsched wrote, or any list of jobs with named fields."""

import json
import re
from collections.abc import Sequence
from typing import Any

from ptsched.errors import InputError
from ptsched.formats.headings import find
from ptsched.formats.table import Roles, Stated, Table, check_size
from ptsched.limits import MAX_CELLS, MAX_JOBS

_SETTINGS = ("format_version", "machines", "clusters", "unit", "algorithm", "makespan")


def is_json(text: str) -> bool:
    return bool(re.match(r'\s*(\{\s*["}]|\[\s*[{\]])', text[:1000]))


def read_json(text: str) -> Table:
    if text.count("{") > 2 * MAX_JOBS or text.count(",") + text.count("[") > MAX_CELLS // 2:
        raise InputError(f"the file holds more than the limit of {MAX_JOBS:,} jobs")
    try:
        # Numbers stay text, so that no digit is lost.
        document = json.loads(text, parse_int=str, parse_float=str, parse_constant=str)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: the JSON is not valid: {error.msg}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    settings = document if isinstance(document, dict) else {"jobs": document}
    jobs = settings.get("jobs")
    if not isinstance(jobs, list) or not all(isinstance(job, dict) for job in jobs):
        raise InputError('the JSON needs a list "jobs" of objects such as {"p": 3, "q": 4}')

    keys = list({key: None for job in jobs for key in job})
    check_size(len(jobs), len(keys))
    columns: list[Sequence[str]] = [[_text(job.get(key)) for job in jobs] for key in keys]
    table = Table("JSON", columns, range(1, len(jobs) + 1), list(map(_text, keys)), "job")
    roles = Roles(*(next(iter(find(role, keys)), None) for role in Roles._fields))
    table.roles = None if roles.width is None else roles
    table.stated = {
        key: Stated(_text(settings[key]), f'"{key}"')
        for key in _SETTINGS
        if settings.get(key) is not None
    } | {"decimal": Stated(".", "JSON")}
    return table


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value if value.isascii() else value.encode(errors="backslashreplace").decode()
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        return _text(" ".join(value))
    return "" if value is None else str(value) if isinstance(value, bool) else "{…}"
