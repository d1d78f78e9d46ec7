"""Where an instance came from: a sample, a generator, a file, or a table of the user's."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ptsched.generate import KINDS, Recipe
from ptsched.instance import Instance
from ptsched.result import Result
from ptsched.samples import samples
from ptsched.ui.files import Upload, content_of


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
    content = content_of(upload, machines, clusters)
    source = Source(
        upload.name, content.instance, f"read as {content.kind}.", content.machines_from
    )
    return replace(source, upload=content.upload, schedule=content.schedule)
