"""What all readers have in common: a table of text, the user's choices, and bad rows."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from operator import itemgetter
from typing import NamedTuple

from ptsched.errors import LISTED, InputError, listing, quoted
from ptsched.formats.choices import Choices
from ptsched.formats.own import FORMAT_VERSION, SCHEDULE_COLUMNS
from ptsched.instance import CLASSES
from ptsched.limits import MAX_CELLS
from ptsched.words import count, printable

__all__ = ["FORMAT_VERSION", "Choices"]


class Roles(NamedTuple):
    """Which column, counted from 0, holds what."""

    time: int | None = None
    width: int | None = None
    name: int | None = None


class Stated(NamedTuple):
    """A setting that the file makes, such as `# machines: 60`, and where."""

    text: str
    where: str


@dataclass
class Table:
    kind: str  # as shown to the user: "CSV", "Slurm sacct", ...
    columns: list[Sequence[str]]
    lines: Sequence[int]  # where each row stands in the file
    header: list[str] | None = None
    line_word: str = "line"
    separator: str = ""
    roles: Roles | None = None  # set where the format fixes them; then every row is a job
    stated: dict[str, Stated] = field(default_factory=dict)
    faults: dict[int, str] = field(default_factory=dict)  # by line: rows of the wrong shape
    notices: list[str] = field(default_factory=list)
    sheets: Sequence[str] = ()
    sheet: str | None = None

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def is_our_schedule(self) -> bool:
        return (self.header or [])[: len(SCHEDULE_COLUMNS)] == SCHEDULE_COLUMNS

    def surely_job(self, index: int) -> bool:
        """A row that ptsched wrote is a job, whatever its name suggests."""
        return self.is_our_schedule and self.columns[3][index] in CLASSES

    def row(self, index: int) -> list[str]:
        return [column[index] for column in self.columns]

    def title(self, column: int) -> str:
        name = self.header[column].strip() if self.header else ""
        return printable(name[:40]) or str(column + 1)

    def where(self, lines: Sequence[int]) -> str:
        """As in "line 4" or "lines 4, 9 and 3 more"."""
        more = f" and {len(lines) - 8:,} more" if len(lines) > 8 else ""
        word = self.line_word + "s" * (len(lines) > 1)
        return f"{word} {', '.join(map(str, lines[:8]))}{more}"

    def without(self, rows: Collection[int], why: str = "") -> "Table":
        """The table less `rows`. With `why`, the user is told."""
        if not rows:
            return self
        keep = [True] * len(self)
        for row in rows:
            keep[row] = False
        told = [f"Skipped {self.where([self.lines[r] for r in sorted(rows)])}: {why}."] * bool(why)
        return replace(
            self,
            columns=[list(compress(column, keep)) for column in self.columns],
            lines=list(compress(self.lines, keep)),
            notices=self.notices + told,
        )


class Fault(NamedTuple):
    line: int
    column: int | None  # None where the whole row is at fault
    value: str
    cause: str
    job: str = ""  # its name, where the file gives one

    def text(self, table: Table) -> str:
        if self.column is None:
            return f"{table.where([self.line])}: {self.cause}"
        value = quoted(self.value.strip()) if self.value.strip() else "the cell"
        cause = self.cause + ", or holds an error" * bool(table.sheet and self.cause == "is empty")
        return f"{table.where([self.line])}, column {table.title(self.column)}: {value} {cause}"


class BadRows(InputError):
    """Some rows are not jobs. They can be corrected, or skipped."""

    def __init__(self, table: Table, faults: Collection[Fault]) -> None:
        self.faults = sorted(faults, key=lambda fault: fault.line)[:LISTED]
        self.rows = len({fault.line for fault in faults})
        texts = [fault.text(table) for fault in self.faults]
        super().__init__(listing(f"{count(self.rows, 'row')} cannot be used:", texts, len(faults)))

    def __reduce__(self) -> tuple[type[InputError], tuple[str]]:
        return InputError, (str(self),)  # so that it can cross a process pool


def transposed(rows: Sequence[Sequence[str]], width: int) -> list[Sequence[str]]:
    """The first `width` columns, with short rows padded."""
    check_size(len(rows), width)
    if min(map(len, rows), default=0) >= width:
        return [list(map(itemgetter(c), rows)) for c in range(width)]
    return [[row[c] if c < len(row) else "" for row in rows] for c in range(width)]


def check_size(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"the table has {rows:,} rows of {columns:,} columns, and the limit is "
            f"{MAX_CELLS:,} cells: remove the columns that are not needed"
        )


def log_notices(never_ran: Counter[str]) -> list[str]:
    reasons = ", ".join(f"{n:,} {reason}" for reason, n in never_ran.most_common())
    skipped = f"Skipped {count(never_ran.total(), 'logged job')} that never ran: {reasons}."
    ready = "Submit times are ignored: all jobs are ready at time 0."
    return [skipped, ready] if never_ran else [ready]
