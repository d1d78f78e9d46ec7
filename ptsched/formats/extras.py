"""Rows in the body of a table that are not jobs: units, repeated headers, notes and sums."""

import math
import re

import numpy as np

from ptsched.formats.cells import UNIT_OF, is_numeric, tidy
from ptsched.formats.column import joined
from ptsched.formats.table import Roles, Stated, Table
from ptsched.formats.values import Values

_SUMS = (
    "(?:grand |sub|sub-)?totals?|sum|sums|summe|gesamt|gesamtsumme|zwischensumme|insgesamt|somme|"
    "totale|totaal|suma|итого|всего|合計|合计|总计|합계|σ|∑"
)
_FIGURES = "average|avg|mean|median|min|max|minimum|maximum|count|mittelwert|durchschnitt|moyenne"
_MENTION = re.compile(rf"\b(?:{_SUMS}|{_FIGURES})\b")
_STEMS = ("tot", "sum", *_SUMS.split("|")[4:], *_FIGURES.split("|"))
_SUM_LABEL = re.compile(rf"\W*(?:{_SUMS})\W*(?:\(.*\))?")
_FIGURE_LABEL = re.compile(rf"\W*(?:{_FIGURES})\W*")


def looks_like_summary(name: str) -> bool:
    return bool(_MENTION.search(name.lower()))


def without_unit_row(table: Table, roles: Roles) -> Table:
    if not (table.header and len(table)) or roles.time is None:
        return table
    row = [tidy(cell) for cell in table.row(0)]
    word = row[roles.time].strip("[](). ").removeprefix("in ")
    bracketed = row[roles.time].startswith(("(", "[")) or "mm" in word.split(":")
    if any(map(is_numeric, row)) or not (word in UNIT_OF or bracketed):
        return table
    if word in UNIT_OF:
        table.stated["unit"] = Stated(UNIT_OF[word], table.where(table.lines[:1]))
    elif ":" in word:
        table.header[roles.time] += f" ({word})"
    return table.without([0], "a row of units")


def other_rows(table: Table, roles: Roles, p: Values, q: Values) -> dict[str, list[int]]:
    """The rows to skip, by the reason to give."""
    bad = p.faults.keys() & q.faults.keys()
    header = [tidy(heading) for heading in table.header or ()]
    repeats = [r for r in bad if [tidy(cell) for cell in table.row(r)] == header]
    notes = _notes(table, bad)
    sums = _summaries(table, roles, p, q, len(table) - len(notes))
    sums = [r for r in sums if not table.surely_job(r)]
    return {"the header again": repeats, "a note below the table": notes, "a summary row": sums}


def _notes(table: Table, bad: set[int]) -> list[int]:
    """Lone cells at the end: sentences, or anything after an empty row."""
    first = len(table)
    while first - 1 in bad and sum(bool(cell.strip()) for cell in table.row(first - 1)) == 1:
        first -= 1
    for r in range(max(first, 1), len(table)):
        text = " ".join(table.row(r))
        if table.lines[r] > table.lines[r - 1] + 1 or len(text.split()) >= 3 or ": " in text:
            return list(range(r, len(table)))
    return []


def _summaries(table: Table, roles: Roles, p: Values, q: Values, end: int) -> list[int]:
    """A label alone does not decide, because "sum" is also a fine name for a job."""
    labels = _labels(table, roles, end)
    if not labels:
        return [end - 1] if _is_bare_sum(table, roles, p, q, end) else []
    times = p.values[:end].astype(float)
    times[[r for r in p.faults if r < end]] = 0
    before = np.concatenate(([0], np.cumsum(times)))
    tail = end
    while tail - 1 in labels:
        tail -= 1

    found: list[int] = []
    counted = 0.0  # of `before`, what belongs to summary rows
    for r, label in sorted(labels.items()):
        is_sum, is_figure = _SUM_LABEL.fullmatch(label), _FIGURE_LABEL.fullmatch(label)
        since = found[-1] + 1 if found else 0
        jobs, total = r - len(found), before[r] - counted
        sums = [total] * (jobs > 1) + [before[r] - before[since]] * (r - since > 1)
        sums += [before[end] - times[0]] * (r == 0 and end > 2)
        if (
            ((is_sum or is_figure) and (r in p.faults or r in q.faults) and jobs)
            or any(math.isclose(times[r], value, rel_tol=1e-6) for value in sums)
            or (r >= tail and jobs and is_sum and times[r] >= 0.9 * total)
            or (r >= tail and jobs and is_sum and label.startswith(("tot", "gesamt", "grand")))
            or (r >= tail and is_figure and found and found[-1] == r - 1)
            or (r >= tail and is_figure and jobs > 1 and abs(times[r] * jobs - total) < total / 50)
        ):
            found.append(r)
            counted += times[r]
    return found


def _labels(table: Table, roles: Roles, end: int) -> dict[int, str]:
    labels: dict[int, str] = {}
    for c in {0, 1, roles.name or 0} & set(range(len(table.columns))):
        column = table.columns[c]
        text = joined(column).lower()
        if any(s[0] in text and s in text for s in _STEMS):  # far quicker than the pattern
            for r, cell in enumerate(column[:end]):
                if not cell.startswith("'") and looks_like_summary(cell):
                    labels.setdefault(r, tidy(cell))
    return labels


def _is_bare_sum(table: Table, roles: Roles, p: Values, q: Values, end: int) -> bool:
    """A last row without a label, whose numbers are the sums of those above."""
    last = end - 1
    if end < 3 or last in p.faults:
        return False
    rows = [r for r in p.faults if r < last]
    total = p.values[:last].astype(float).sum() - len(rows)
    if not math.isclose(float(p.values[last]), total, rel_tol=1e-9):
        return False
    width = table.columns[roles.width or 0][last].strip()
    if width and q.values[last] != q.values[:last].sum():
        return False
    if roles.name is not None:
        return not table.columns[roles.name][last].strip()
    # With no names to go by, a few small numbers add up by chance too often.
    if width and (end < 5 or len(set(p.values[:last].tolist())) == 1):
        where = table.where([table.lines[last]])
        table.notices.append(f"Kept {where} as a job, though it is the sum of the rows above.")
        return False
    return True
