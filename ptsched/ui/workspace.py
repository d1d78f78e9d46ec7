"""What one visitor is working on. It outlives reruns and page switches, which widgets do not."""

import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar, cast

from ptsched.background import Task
from ptsched.errors import InputError, quoted
from ptsched.instance import Instance
from ptsched.result import Result
from ptsched.samples import DEFAULT
from ptsched.steps import CONSTRUCTIONS
from ptsched.ui import address, cache
from ptsched.ui.files import Upload
from ptsched.ui.sources import Source, from_sample, from_upload
from ptsched.verify import UPLOADED

INSTANT = ("paper", "mcs1", "mcs2", "greedy", "best")
SEARCHED = {"best": "searched", "exact": "exact"}  # the names under which finds are kept
LABELS = {
    "paper": "Paper",
    "pts": "PTS",
    "mcs1": "MCS1",
    "mcs2": "MCS2",
    "greedy": "Greedy",
    "best": "Best rule",
    "searched": "Best search",
    "exact": "Exact search",
    UPLOADED: "From the file",
}
GLOSSARY = (
    "PTS (parallel task scheduling) is the paper's algorithm for one cluster. MCS1 and MCS2 "
    "(multiple cluster scheduling) are its two algorithms for several."
)
_FINDS = 6
_OWN = 5

State = TypeVar("State")


@dataclass
class Workspace:
    source: Source
    algorithm: str = "paper"
    machines_set: int | None = None  # what the user typed, which a silent file inherits
    clusters_set: int | None = None
    own: dict[str, Source] = field(default_factory=dict)  # the user's last jobs, by title
    refused: tuple[Upload, InputError] | None = None  # a file that waits to be mended
    message: str = ""  # about the last action that failed
    first_step: int = 0  # of the walkthrough, from the link
    finds: dict[tuple[object, str], Result] = field(default_factory=dict)
    tokens: dict[str, str] = field(default_factory=dict)  # under which a reload finds the finds
    tasks: dict[str, Task] = field(default_factory=dict)
    notes: dict[str, Any] = field(default_factory=dict)  # what pages keep about these jobs
    _states: dict[type, object] = field(default_factory=dict)
    visit: str = field(default_factory=secrets.token_hex)

    @classmethod
    def at(cls, link: Mapping[str, str]) -> "Workspace":
        try:
            work = cls(address.source_at(link), link.get("algorithm", "paper"))
            work.first_step = max(0, address.number(link, "step", 1) - 1)
            work.clusters_set = work.instance.clusters if "N" in link else None
            if work.algorithm not in INSTANT:
                raise InputError(f"there is no algorithm {quoted(work.algorithm)}")
        except InputError as error:
            message = f"This link cannot be opened: {error}. Here is the default sample instead."
            return cls(from_sample(DEFAULT), message=message)
        if work.source.schedule and "algorithm" not in link:
            work.algorithm = UPLOADED
        work._remember()
        if "found" in link:
            work._recall(link["found"])
        return work

    def _recall(self, token: str) -> None:
        found = cache.recall(("found", token))
        if isinstance(found, Result) and found.instance == self.instance:
            self.keep(found)
        else:
            self.message = "This server no longer has the schedule that was found. Search again."

    @property
    def link(self) -> dict[str, str]:
        instance = self.instance
        link = {"v": str(address.VERSION), **self.source.recipe, "m": str(instance.machines)}
        if instance.clusters > 1 or self.clusters_set:
            link["N"] = str(instance.clusters)
        if self.algorithm in self.tokens and self.algorithm in self.kept():
            link["found"] = self.tokens[self.algorithm]
        return link | {"algorithm": self.algorithm} if self.algorithm in INSTANT[1:] else link

    @property
    def instance(self) -> Instance:
        return self.source.instance

    @property
    def construction(self) -> str:
        """The algorithm, or the paper's if it has no steps."""
        return self.algorithm if self.algorithm in CONSTRUCTIONS else "paper"

    def state(self, kind: type[State]) -> State:
        """What a page keeps about these jobs, in a class of its own. Other jobs start afresh."""
        return cast(State, self._states.setdefault(kind, kind()))

    def kept(self, instance: Instance | None = None) -> dict[str, Result]:
        """The schedules that cannot be made again at once: the file's, and those of searches."""
        key, brought = (instance or self.instance).key, self.source.schedule
        found = {name: result for (of, name), result in self.finds.items() if of == key}
        return found | ({UPLOADED: brought} if brought and brought.instance.key == key else {})

    def result(self, instance: Instance | None = None) -> Result:
        name = self.algorithm if self.algorithm in INSTANT else "paper"
        kept = self.kept(instance).get(self.algorithm)
        return kept or cache.solved(instance or self.instance, name)

    def keep(self, found: Result) -> None:
        """The shorter of this and an earlier find stays, with the better bound."""
        name = SEARCHED[found.algorithm]
        if earlier := self.finds.pop((found.instance.key, name), None):
            bound = max(found.lower_bound, earlier.lower_bound)
            found = replace(min(found, earlier, key=lambda r: r.makespan), lower_bound=bound)
        self.finds[found.instance.key, name] = found
        self.finds = dict(list(self.finds.items())[-_FINDS:])
        if found.instance == self.instance:
            self.algorithm, self.tokens[name] = name, secrets.token_urlsafe(16)
            cache.remember(("found", self.tokens[name]), found, len(found.instance))

    def attempt(self, action: Callable[[], object]) -> None:
        """If the action fails, the instance stays and the user is told why."""
        self.message = ""
        try:
            action()
        except InputError as error:
            self.message = str(error)

    def open(self, source: Source) -> None:
        """Other jobs."""
        if source.recipe:
            self.machines_set = self.clusters_set = None
        self.notes, self.refused, self.message = {}, None, ""
        self._states = {}
        self.update(source)
        if source.schedule:
            self.algorithm = UPLOADED

    def update(self, source: Source) -> None:
        """The same jobs, changed."""
        self.source, self.first_step = address.addressed(source), 0
        self._remember()
        if self.algorithm not in (*INSTANT, *self.kept()):
            self.algorithm = "paper"

    def _remember(self) -> None:
        """Samples and generated jobs can be had again. Others must not get lost."""
        if not self.source.recipe.keys() & {"sample", "generate"}:
            others = [item for item in self.own.items() if item[0] != self.source.title]
            self.own = dict([*others, (self.source.title, self.source)][-_OWN:])

    def read(self, upload: Upload) -> None:
        try:
            self.open(from_upload(upload, self.machines_set, self.clusters_set))
        except InputError as error:
            self.refused, self.message = (upload, error), ""

    def resize(self, machines: int | None = None, clusters: int | None = None) -> None:
        """For another m a file is read again: its shares, bad rows and schedule depend on it."""
        widest = int(self.instance.widths.argmax())
        needed = int(self.instance.widths[widest])
        if machines and machines < needed and not (self.refused or self.source.upload):
            raise InputError(
                f"m stays {self.instance.machines:,}, because the widest job, "
                f"{quoted(self.instance.names[widest])}, needs {needed:,} machines."
            )
        self.machines_set = machines or self.machines_set
        self.clusters_set = clusters or self.clusters_set
        changes: dict[str, Any] = {"machines": machines} if machines else {"clusters": clusters}
        source = self.source
        if self.refused and machines:
            self.read(self.refused[0].choosing(replace(self.refused[0].choices, **changes)))
        elif source.upload and machines:
            choices = replace(
                source.upload.choices, machines=machines, clusters=self.instance.clusters
            )
            self.read(source.upload.choosing(choices))
        else:
            upload = source.upload and source.upload.choosing(
                replace(source.upload.choices, **changes)
            )
            origin = "you" if machines else source.machines_from
            instance = source.instance.on(machines, clusters)
            self.update(replace(source, instance=instance, machines_from=origin, upload=upload))
