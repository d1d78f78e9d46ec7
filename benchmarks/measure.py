"""Timing in a unit that carries over between machines, and a way to print the figures."""

import random
import timeit
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from statistics import median

Work = Callable[[], object]


def seconds(work: Work, repeats: int = 5) -> float:
    """The least of several runs, since other load on the machine only ever adds time."""
    return min(timeit.repeat(work, "import gc; gc.enable()", number=1, repeat=repeats))


def ratio(work: Work, other: Work, repeats: int = 9) -> float:
    """The two take turns, so that a busy spell of the machine slows both. The median counts."""
    return median(seconds(work, 1) / seconds(other, 1) for _ in range(repeats))


def one_sort() -> Work:
    """Python's `sorted` on 100,000 random (q, p) tuples."""
    rng = random.Random(0)
    return partial(sorted, [(rng.randint(1, 100_000), rng.randint(1, 100)) for _ in range(100_000)])


def sorts(work: Work, repeats: int = 9) -> float:
    return ratio(work, one_sort(), repeats)


def instance_files(paths: Iterable[Path]) -> list[Path]:
    """The files, and those in the folders, without the notes that lie beside instances."""
    listed = (sorted(path.iterdir()) if path.is_dir() else [path] for path in paths)
    files = (file for each in listed for file in each if not file.is_dir())
    return [file for file in files if file.suffix not in (".tsv", ".md")]


def heading(text: str) -> None:
    print(f"\n{text}", flush=True)


def show(what: str, value: float, target: float | None = None, places: int = 2) -> None:
    verdict = "" if target is None else f"{'≤' if value <= target else 'MISSED'} {target:g}"
    print(f"  {what:58} {value:12,.{places}f}  {verdict}".rstrip(), flush=True)
