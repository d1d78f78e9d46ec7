"""Results and steps as text for a terminal."""

import textwrap
from collections.abc import Sequence
from itertools import groupby

from ptsched.result import Result
from ptsched.steps.step import Step
from ptsched.words import count, duration, exact_text, number, printable

_LISTED = 100  # rows of a table


def result_text(result: Result) -> str:
    parts = [repr(result) + _method(result)]
    if result.instance.clusters > 1:
        clusters = [
            (c.number, c.role, c.jobs, exact_text(c.height), f"{float(c.utilisation):.0%}")
            for c in result.clusters
        ]
        parts.append(_table(("cluster", "role", "jobs", "height", "in use"), clusters, "cluster"))
    elif intervals := result.sparse_intervals:
        rows = [
            (i.label or "-", exact_text(i.start), exact_text(i.end), number(i.deficit))
            for i in intervals
        ]
        parts.append(_table(("sparse", "start", "end", "deficit"), rows, "interval"))
    if len(result.instance) <= _LISTED:
        columns = result.columns()
        for key in ("p", "start", "end"):
            columns[key] = list(map(exact_text, columns[key]))
        parts.append(_table(list(columns), list(zip(*columns.values(), strict=True)), "job"))
    else:
        parts.append(f"For all {len(result.instance):,} jobs, add --format csv or -o FILE.xlsx.")
    return "\n\n".join(parts) + "\n"


def _method(result: Result) -> str:
    ours = " (ptsched's own method, not Jansen and Rau's)"
    case = result.case and result.case + ours * (result.case == "3i")
    facts = {"case": case, "branch": result.branch}
    return "".join(f"\n{key}: {value}" for key, value in facts.items() if value)


def check_text(result: Result) -> str:
    if result.faults:
        return result.verdict() + "\n"
    instance = result.instance
    return (
        f"feasible: {count(len(instance), 'job')} on {count(instance.clusters, 'cluster')} of "
        f"{count(instance.machines, 'machine')}\n"
        f"makespan {duration(result.makespan, instance.unit)}, "
        f"lower bound {duration(result.lower_bound, instance.unit)}: {result.verdict()}\n"
    )


def steps_text(steps: Sequence[Step]) -> str:
    lines = []
    for phase, numbered in groupby(enumerate(steps, 1), lambda pair: pair[1].picture.phase):
        lines += ["", f"{phase.title} ({phase.source})"]
        for number_, step in numbered:
            if table := step.picture.table:
                lines.append(textwrap.indent(_table(table[0], table[1:], "row"), " " * 6))
            for row, paragraph in enumerate(step.text.split("\n")):
                lead = " " * 6 if row else f"{number_:4}. "
                lines += textwrap.wrap(
                    paragraph, 100, initial_indent=lead, subsequent_indent=" " * 6
                )
    return "\n".join(lines[1:]) + "\n"


def _table(header: Sequence[str], rows: Sequence[Sequence[object]], noun: str) -> str:
    cells = [[printable(str(cell)) for cell in row] for row in (header, *rows[:_LISTED])]
    widths = [min(40, max(map(len, column))) for column in zip(*cells, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
    more = [f"and {count(len(rows) - _LISTED, f'more {noun}')}"] * (len(rows) > _LISTED)
    return "\n".join(lines + more)
