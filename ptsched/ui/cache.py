"""One cache for all visitors, bounded by the number of jobs in it. A key names all its content."""

from collections.abc import Callable, Hashable
from threading import Lock
from typing import Any, TypeVar

from cachetools import LRUCache

from ptsched.instance import Instance
from ptsched.player import Story, story
from ptsched.result import Result
from ptsched.solve import solve

T = TypeVar("T")

_CAPACITY = 3_000_000  # in jobs, of a few hundred bytes each once they have names and machines
_OVERHEAD = 5_000  # so that small entries are bounded too

_entries: LRUCache[Hashable, tuple[Any, int]] = LRUCache(_CAPACITY, lambda entry: entry[1])
_lock = Lock()


def remember(key: Hashable, value: object, jobs: int) -> None:
    with _lock:
        _entries[key] = value, min(jobs + _OVERHEAD, _CAPACITY)


def drop(key: Hashable) -> None:
    with _lock:
        _entries.pop(key, None)


def recall(key: Hashable) -> Any:
    with _lock:
        return _entries.get(key, (None, 0))[0]


def cached(key: Hashable, jobs: int, compute: Callable[[], T]) -> T:
    value: T | None = recall(key)
    if value is None:
        remember(key, value := compute(), jobs)
    return value


def solved(instance: Instance, algorithm: str) -> Result:
    """At once: "best" runs its rules alone."""
    if algorithm == "paper":
        algorithm = "pts" if instance.clusters == 1 else "mcs2"
    size = len(instance) + instance.clusters
    return cached((instance.key, algorithm), size, lambda: solve(instance, algorithm, time_limit=0))


def told(instance: Instance, algorithm: str) -> Story:
    size = min(len(instance), 200) ** 2  # each step has answers for each waiting job
    return cached(("story", instance.key, algorithm), size, lambda: story(instance, algorithm))
