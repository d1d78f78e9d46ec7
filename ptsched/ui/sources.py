"""Where an instance came from: a sample, a generator, a file, or a table of the user's."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from ptsched.errors import InputError
from ptsched.formats.headings import choose_roles
from ptsched.formats.jobs import WIDEST_JOB, Reading, read_jobs
from ptsched.formats.placements import has_schedule, read_schedule
from ptsched.formats.read import read_table
from ptsched.formats.table import Choices, Roles, Table
from ptsched.generate import KINDS, Recipe
from ptsched.instance import Instance
from ptsched.result import Result
from ptsched.samples import samples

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


@dataclass(frozen=True, eq=False)
class Source:
    title: str
    instance: Instance
    about: str = ""
    machines_from: str = "you"
    recipe: Mapping[str, str] = field(default_factory=dict)  # for the address, if there is one
    upload: Upload | None = None
    schedule: Result | None = None  # the one that the file brought


def from_sample(name: str) -> Source:
    title, about, instance = samples()[name]
    return Source(title, instance, about, "the sample", {"sample": name})


def from_recipe(recipe: Recipe) -> Source:
    numbers = recipe.jobs, recipe.machines, recipe.clusters, recipe.seed, recipe.pmax, *recipe.mix
    address = {"generate": "_".join(map(str, (recipe.kind, *numbers)))}
    instance = recipe.instance()
    about = f"{KINDS[recipe.kind]}. Seed {recipe.seed}."
    return Source("Generated jobs", instance, about, "the generator", address)


def from_upload(upload: Upload, machines: int | None = None, clusters: int | None = None) -> Source:
    """`machines` and `clusters` were set before the file came, so its own settings win."""
    table, choices = upload.table(), upload.choices
    if clusters and choices.clusters is None and "clusters" not in table.stated:
        choices = replace(choices, clusters=clusters)
    reading = read_jobs(table, choices, upload.name)
    if machines and reading.machines_from in (WIDEST_JOB, "the shares' common denominator"):
        choices = replace(choices, machines=machines)
        reading = read_jobs(table, choices, upload.name)
    instance, schedule = _with_schedule(reading, choices)
    source = Source(upload.name, instance, f"read as {table.kind}.", reading.machines_from)
    return replace(source, upload=upload.choosing(choices), schedule=schedule)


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
