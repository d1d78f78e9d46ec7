"""JSON: a schedule that ptsched wrote, or any list of jobs with named fields."""

import json
import re
from collections.abc import Sequence
from typing import Any

from ptsched.errors import InputError
from ptsched.formats.headings import find
from ptsched.formats.table import FORMAT_VERSION, Roles, Stated, Table, check_size
from ptsched.limits import MAX_CELLS, MAX_JOBS
from ptsched.result import Result
from ptsched.times import Time
from ptsched.words import exact_text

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


def schedule_json(result: Result) -> str:
    """Written by hand, because `json` cannot print a number with all its digits."""
    instance, quote = result.instance, json.dumps
    head = {
        "format_version": FORMAT_VERSION,
        "algorithm": quote(result.algorithm),
        "machines": instance.machines,
        "clusters": instance.clusters,
        **({"unit": quote(instance.unit)} if instance.unit else {}),
        "makespan": _time(result.makespan),
        "lower_bound": _time(result.lower_bound),
        "optimal": quote(result.optimal),
        "branch": quote(result.branch),
        "case": quote(result.case),
        "guarantee": quote(result.guarantee and str(result.guarantee)),
        "guarantee_confirmed": quote(result.guarantee_confirmed),
        "deficit": _time(result.deficit),
    }
    jobs = [
        f'{{"name": {quote(name)}, "p": {_time(p)}, "q": {q}, "class": "{kind}", '
        f'"cluster": {cluster}, "start": {_time(start)}, "end": {_time(end)}, '
        f'"allocation": "{machines}"}}'
        for name, p, q, kind, cluster, start, end, machines in zip(
            *result.columns().values(), strict=True
        )
    ]
    intervals = [
        f'{{"label": {quote(i.label)}, "cluster": {i.cluster}, '
        f'"start": {_time(i.start)}, "end": {_time(i.end)}}}'
        for i in result.sparse_intervals
    ]
    fields = head | {"jobs": _list(jobs), "sparse_intervals": _list(intervals)}
    return "{\n" + ",\n".join(f'  "{key}": {value}' for key, value in fields.items()) + "\n}\n"


def _time(value: Time) -> str:
    text = exact_text(value)
    return f'"{text}"' if "/" in text else text


def _list(items: list[str]) -> str:
    return "[\n    " + ",\n    ".join(items) + "\n  ]" if items else "[]"
