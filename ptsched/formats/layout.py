"""Find the table on a sheet: its header, and the titles, comments and rules around it."""

import re
from collections import Counter
from collections.abc import Sequence

from ptsched.formats.cells import is_numeric, tidy
from ptsched.formats.column import joined
from ptsched.formats.headings import find
from ptsched.formats.table import Stated, Table

HEAD = 200  # the header is looked for in this many rows

_COMMENT = re.compile(r"\s*(#(?!\d|[A-Z/0]+[!?]|N/A)|//|%(?!\d)|```)")
_RULE = re.compile(r"[-=+:|_ ─]*")
_SETTING = re.compile(
    r"[#/%;\s]*(machines|clusters|unit|format_version|title|about|(?-i:m|N))\s*([:=]|\s)\s*(.*)",
    re.IGNORECASE,
)
_ALIASES = {"m": "machines", "n": "clusters"}


def is_comment(text: str) -> bool:
    return bool(_COMMENT.match(text))


def names_both(row: Sequence[str]) -> bool:
    """Whether the row has headings for a time and a width."""
    has_time = find("time", row) or (find("start", row) and find("end", row))
    return bool(has_time and find("width", row))


def locate(sheet: Table, lengths: Sequence[int] = ()) -> Table:
    """The header and the body of a sheet. `lengths` counts the cells of the first rows."""
    head = [sheet.row(r) for r in range(min(HEAD, len(sheet)))]
    header, body = _header_and_body(head)
    titles = []
    for r in range(body):
        text = " ".join(cell.strip() for cell in head[r] if cell.strip())
        if r != header and not _note_setting(sheet, r, text) and not _is_filler(text):
            titles.append(sheet.lines[r])
    if titles:
        sheet.notices.append(f"Skipped {sheet.where(titles)}: text above the table.")

    sheet.columns, sheet.lines = [column[body:] for column in sheet.columns], sheet.lines[body:]
    if header is not None:
        sheet.header = [cell.strip() for cell in head[header]]
        sheet.header[0] = sheet.header[0].lstrip("#%/ ") or sheet.header[0]
    table = _without_comments(sheet)
    if lengths:
        usual = Counter(n for n in lengths[body:] if n > 1).most_common(1) or [(2, 0)]
        _cut_to(table, usual[0][0] if header is None else lengths[header])
    return table


def _header_and_body(head: list[list[str]]) -> tuple[int | None, int]:
    """The row of the header, if any, and the first row after it."""
    filled = [[cell for cell in row if cell.strip()] for row in head]
    comment = [bool(cells) and is_comment(cells[0]) for cells in filled]
    numbers = [
        0 if c else sum(map(is_numeric, cells[:50]))
        for c, cells in zip(comment, filled, strict=True)
    ]

    # Prefer a real row to a comment, and the last of several that come before any job.
    named = [r for r, row in enumerate(head) if numbers[r] < 2 and names_both(row[:200])]
    named = [r for r in named if not comment[r]] or [
        r for r in named if not any(numbers[:r]) and _is_commented_header(filled, numbers, r)
    ]
    if named and sum(n >= 2 for n in numbers[: named[0]]) <= 3:
        return named[0], named[0] + 1

    rows = [r for r, cells in enumerate(filled) if len(cells) >= 2 and not comment[r]]
    rows = [r for r in rows if not _is_filler("".join(filled[r]))]
    rows = [r for r in rows if not _is_setting(" ".join(filled[r]))]
    first = next((r for r in rows if numbers[r] >= 2), None)
    if first is None:
        first = next((r for r in rows if numbers[r]), len(head))
    above = [r for r in rows if r < first]
    while above and numbers[above[-1]]:  # jobs with a bad value are jobs still
        first = above.pop()
    if above and (first == len(head) or len(filled[above[-1]]) >= len(filled[first]) - 1):
        return above[-1], above[-1] + 1
    return None, first


def _is_commented_header(filled: list[list[str]], numbers: list[int], r: int) -> bool:
    """As numpy.savetxt writes it: a comment with one heading for each column below."""
    below = next((cells for cells, n in zip(filled[r:], numbers[r:], strict=True) if n), [])
    return len(below) == len(filled[r])


def _is_filler(text: str) -> bool:
    return is_comment(text) or bool(_RULE.fullmatch(text)) or tidy(text).startswith("sep=")


def _is_setting(text: str) -> re.Match[str] | None:
    match = _SETTING.fullmatch(text)
    return match if match and (match[2] in ":=" or match[3].isdigit()) else None


def _note_setting(sheet: Table, row: int, text: str) -> bool:
    if match := _is_setting(text):
        key = match[1].lower()
        if key == "n" and not is_comment(text):
            return False  # in a title, N is as likely to count jobs
        sheet.stated[_ALIASES.get(key, key)] = Stated(match[3], sheet.where([sheet.lines[row]]))
    return bool(match)


def _without_comments(table: Table) -> Table:
    first = next((column for column in table.columns if joined(column).strip("\n")), None)
    if first is None:
        return table.without(range(len(table)))
    if not re.search(r"\n[^0-9A-Za-z]", f"\n{joined(first)}\n"):  # far quicker than the loop
        return table
    silent: list[int] = []
    job_like: list[int] = []
    for r in [r for r, cell in enumerate(first) if not cell[:1].isalnum()]:
        cells = [cell.strip() for cell in table.row(r) if cell.strip()]
        if not cells or _RULE.fullmatch("".join(cells)):
            silent.append(r)
        elif is_comment(cells[0]) and not table.surely_job(r):
            commented_job = sum(is_numeric(cell.lstrip("#%/")) for cell in cells) >= 2
            (job_like if commented_job else silent).append(r)
            if not commented_job:
                _note_setting(table, r, " ".join(cells))
    if job_like:
        where = table.where([table.lines[r] for r in job_like])
        table.notices.append(f"Skipped {where}: marked as a comment.")
    return table.without(silent + job_like)


def _cut_to(table: Table, width: int) -> None:
    """A number beyond the last column means that the cells before it may have slipped."""
    for column in table.columns[width:]:
        for line, cell in zip(table.lines, column, strict=True):
            if cell and is_numeric(cell):
                table.faults[line] = (
                    f"the row has more than the {width} cells of the others; "
                    "put quotes around a value that holds the separator"
                )
    table.columns = table.columns[:width]
    table.header = table.header and table.header[:width]
