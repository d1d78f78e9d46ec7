"""An uploaded file, what the user says about it, and the jobs in it."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from ptsched.errors import InputError
from ptsched.formats.headings import choose_roles
from ptsched.formats.jobs import WIDEST_JOB, Reading, read_jobs
from ptsched.formats.placements import has_schedule, read_schedule
from ptsched.formats.read import read_table
from ptsched.formats.table import Choices, Roles, Table
from ptsched.instance import Instance
from ptsched.result import Result

PREVIEW_ROWS = 8


@dataclass(frozen=True, eq=False)
class Upload:
    """A file, and what the user says about it."""

    name: str
    data: bytes = field(repr=False)
    choices: Choices = field(default_factory=Choices)

    def choosing(self, choices: Choices) -> "Upload":
        return replace(self, choices=choices)

    def table(self) -> Table:
        return read_table(self.data, self.choices)

    @cached_property
    def preview(self) -> tuple[Table, Roles] | None:
        """The first rows and the use of the columns, as far as the file can be read at all."""
        try:
            table = self.table()
        except InputError:
            return None
        head = replace(
            table,
            columns=[c[:PREVIEW_ROWS] for c in table.columns],
            lines=table.lines[:PREVIEW_ROWS],
        )
        try:
            return head, choose_roles(table, self.choices)[0]
        except InputError:
            return head, Roles()


class Content(NamedTuple):
    """What a file turned out to hold."""

    upload: Upload  # with the choices that it was read by
    instance: Instance
    schedule: Result | None
    kind: str
    machines_from: str


def content_of(upload: Upload, machines: int | None = None, clusters: int | None = None) -> Content:
    """`machines` and `clusters` were set before the file came, so its own settings win."""
    table, choices = upload.table(), upload.choices
    if clusters and choices.clusters is None and "clusters" not in table.stated:
        choices = replace(choices, clusters=clusters)
    reading = read_jobs(table, choices, upload.name)
    if machines and reading.machines_from in (WIDEST_JOB, "the shares' common denominator"):
        choices = replace(choices, machines=machines)
        reading = read_jobs(table, choices, upload.name)
    instance, schedule = _with_schedule(reading, choices)
    return Content(upload.choosing(choices), instance, schedule, table.kind, reading.machines_from)


def _with_schedule(reading: Reading, choices: Choices) -> tuple[Instance, Result | None]:
    """The jobs are of use even where the start column is not."""
    if not has_schedule(reading):
        return reading.instance, None
    try:
        schedule = read_schedule(reading, choices)
    except InputError as error:
        instance = reading.instance.on()
        instance.notices += (f"The file's own schedule is not shown, because {error}",)
        return instance, None
    return schedule.instance, schedule
