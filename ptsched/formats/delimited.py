"""Text tables: CSV, TSV, and columns set apart by semicolons, bars or spaces."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from ptsched.errors import InputError
from ptsched.formats.cells import is_numeric
from ptsched.formats.column import split_columns
from ptsched.formats.layout import HEAD, is_comment, locate, names_both
from ptsched.formats.table import Table, check_size, transposed
from ptsched.limits import MAX_COLUMNS
from ptsched.times import Ints

_WIDE_SPACE, _SPACE = "  ", " "
_KINDS = {  # on a tie the first wins, since the later ones also occur inside values
    "\t": "tab-separated text",
    ";": "CSV with semicolons",
    "|": "bar-separated text",
    ",": "CSV",
    _SPACE: "spaced columns",
    _WIDE_SPACE: "spaced columns",
}
_TOKEN = re.compile(r'"([^"]*)"|(\S+(?: [(\[][^)\]]*[)\]])?)')


def read_delimited(lines: list[str], text: str) -> Table:
    """`text` is the lines, joined."""
    letters = np.frombuffer(text.encode(errors="replace"), dtype=np.uint8)
    breaks = np.append(np.flatnonzero(letters == ord("\n")), len(letters))
    if (sizes := np.diff(breaks, prepend=0)).max() > 100 * MAX_COLUMNS:
        raise InputError(f"line {sizes.argmax() + 1} is too long to be a row of a table")
    separator = _separator(lines)
    check_size(1, text.count(separator) if separator.strip(" ") else 0)
    if separator.strip(" ") and ('"' not in text or _quotes_are_idle(letters, separator)):
        marks = np.searchsorted(np.flatnonzero(letters == ord(separator)), breaks)
        lengths = np.diff(marks, prepend=0) + 1
        columns = _split_at_once(lines, separator, lengths)
        numbers: Sequence[int] = range(1, len(lines) + 1)
    else:
        numbers, rows = _rows(lines, separator)
        if separator == _SPACE:
            _rejoin_names(rows)
        lengths = np.array(list(map(len, rows)))
        columns = transposed(rows, _width(lengths, ("".join(row[:1]) for row in rows)))
    sheet = Table(_KINDS[separator], columns, numbers, separator=separator)
    return locate(sheet, lengths[:HEAD].tolist())


def _separator(lines: list[str]) -> str:
    if told := re.fullmatch(r'"?sep=([,;|\t])"?\W*', lines[0], re.IGNORECASE):
        return told[1]
    filled = (line[:2000] for line in lines if line.strip() and not is_comment(line))
    sample = list(islice(filled, 60))

    def merit(separator: str) -> tuple[int, int]:
        if not any(separator[0] in line for line in sample):
            return 0, 0
        rows = [_rows([line], separator, lenient=True)[1][0][:50] for line in sample]
        jobs = sum(sum(map(is_numeric, row)) >= 2 for row in rows)
        headed = any(map(names_both, rows[:20]))
        whole = sum(len(row) >= 2 for row in rows)
        if separator.isspace() and separator != "\t":
            return jobs + headed * len(rows), 0
        return jobs + headed * len(rows), whole

    return max(_KINDS, key=merit)


def _quotes_are_idle(letters: NDArray[np.uint8], separator: str) -> bool:
    """Whether all quotes could go: each pair wraps a whole cell, which needs none."""
    quotes = np.flatnonzero(letters == ord('"'))
    edges = np.flatnonzero((letters == ord(separator)) | (letters == ord("\n")))
    edges = np.concatenate(([-1], edges, [len(letters)]))
    after = np.searchsorted(edges, quotes[::2])
    return np.array_equal(quotes, np.column_stack((edges[after - 1] + 1, edges[after] - 1)).ravel())


def _width(lengths: Ints, starts: Iterable[str]) -> int:
    """The most cells in a row. A comment full of commas does not widen the table."""
    widest = int(lengths.max(initial=0))
    if np.count_nonzero(lengths == widest) < len(lengths) / 2:
        pairs = zip(lengths.tolist(), starts, strict=True)
        widest = max((n for n, start in pairs if not is_comment(start)), default=widest)
    if widest > MAX_COLUMNS:
        raise InputError(f"the table has more than {MAX_COLUMNS:,} columns, which is the limit")
    return max(widest, 1)


def _split_at_once(lines: list[str], separator: str, lengths: Ints) -> list[Sequence[str]]:
    """Where no quote matters, the text is split in one go, once all rows are of one length."""
    width, lines = _width(lengths, (line.lstrip('"') for line in lines)), list(lines)
    check_size(len(lines), width)
    for r in np.flatnonzero(lengths != width).tolist():
        line, n = lines[r], int(lengths[r])
        lines[r] = (
            line + separator * (width - n) if n < width else _squeezed(line, separator, width)
        )
    return split_columns("\n".join(lines).replace('"', ""), separator, width)


def _squeezed(comment: str, separator: str, width: int) -> str:
    return comment.replace(separator, " ") + separator * (width - 1)


def _rows(
    lines: list[str], separator: str, lenient: bool = False
) -> tuple[Sequence[int], list[list[str]]]:
    """The number of each row's first line, and the rows."""
    if separator in (_SPACE, _WIDE_SPACE):
        return range(1, len(lines) + 1), [_spaced(line, separator) for line in lines]
    numbers, rows, open_quote = [1], [], False

    def feed() -> Iterator[str]:
        nonlocal open_quote
        for number, line in enumerate(lines, 1):
            if line[:1] in "#%/` \t" and number == numbers[-1] and is_comment(line):
                line = line.replace('"', "'")  # a quote in a comment opens nothing
            yield line + "\n"
        open_quote = numbers[-1] <= len(lines)

    reader = csv.reader(feed(), delimiter=separator, skipinitialspace=True)
    try:
        for row in reader:
            if open_quote and not lenient:
                raise csv.Error
            rows.append(row)
            numbers.append(reader.line_num + 1)
    except csv.Error:
        raise InputError(f"line {numbers[-1]}: a quotation mark opens and never closes") from None
    return numbers[:-1], rows


def _spaced(line: str, separator: str) -> list[str]:
    if separator == _WIDE_SPACE:
        return re.split(r"\s{2,}|\t", line.strip())
    if line.lstrip().startswith("#"):
        line = re.sub(r"^\s*#\s+", "#", line)
    elif " #" in line:
        line = re.sub(r"\s#\s.*", "", line)
    if '"' in line or "(" in line or "[" in line:
        return [quoted or bare for quoted, bare in _TOKEN.findall(line)]
    return line.split()


def _rejoin_names(rows: list[list[str]]) -> None:
    """A name of several words makes its row longer than the header, or than the other jobs."""
    head = [row for row in rows[:HEAD] if row and not is_comment(row[0])]
    jobs = [len(row) for row in head if sum(map(is_numeric, row[:50])) >= 2]
    usual = next((len(row) for row in head if names_both(row)), min(jobs, default=0))
    for row in rows:
        c = 0
        while 50 > len(row) > usual > 2 and c + 1 < len(row):
            if is_numeric(row[c]) or is_numeric(row[c + 1]):
                c += 1
            else:
                row[c : c + 2] = [f"{row[c]} {row[c + 1]}"]
