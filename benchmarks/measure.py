"""Timing in a unit that carries over between machines, and a way to print the figures."""

import random
import time
from collections.abc import Callable
from functools import cache


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The least of several runs, since other load on the machine only ever adds time."""
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return min(times)


@cache
def one_sort() -> float:
    """The seconds that `sorted` takes for 100,000 random (q, p) tuples."""
    rng = random.Random(0)
    jobs = [(rng.randint(1, 100_000), rng.randint(1, 100)) for _ in range(100_000)]
    return seconds(lambda: sorted(jobs), 15)


def sorts(work: Callable[[], object], repeats: int = 5) -> float:
    return seconds(work, repeats) / one_sort()


def heading(text: str) -> None:
    print(f"\n{text}", flush=True)


def show(what: str, value: float, target: float | None = None, places: int = 2) -> None:
    verdict = "" if target is None else f"{'≤' if value <= target else 'MISSED'} {target:g}"
    print(f"  {what:58} {value:12,.{places}f}  {verdict}".rstrip(), flush=True)
