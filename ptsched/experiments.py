"""Experiments on the algorithms. Each yields its findings one by one, so that it can be stopped."""

import random
import time
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ptsched.generate import Recipe, generate
from ptsched.instance import Instance
from ptsched.result import Result
from ptsched.solve import solve

PAPER_MACHINES = 100_000
PAPER_MILLISECONDS = {40_000: 250, 60_000: 500, 80_000: 750}  # read off its plot in §5
_HUNTED_PMAX = 30
_PATIENCE = 1_500  # mutations without gain before the hunt starts afresh


class Timing(NamedTuple):
    jobs: int
    seed: int
    milliseconds: float


class Trial(NamedTuple):
    seed: int
    algorithm: str
    makespan: int
    lower_bound: int
    ratio: float
    branch: str


class Catch(NamedTuple):
    """The worst case so far. An `excess` above 1 would be a bound that is not confirmed."""

    seconds: float
    excess: Fraction
    instance: Instance


def run_times(sizes: list[int], repeats: int) -> Iterator[Timing]:
    """The paper's experiment (§5). The time is that of `solve`, with its check and bound."""
    for seed in range(repeats):
        for n in sizes:
            result = solve(generate("uniform", n, PAPER_MACHINES, seed=seed))
            yield Timing(n, seed, round(1000 * result.seconds, 2))


def quality(recipe: Recipe, instances: int) -> Iterator[list[Trial]]:
    """The fast algorithms on the recipe's instance and those of the next seeds."""
    for seed in range(recipe.seed, recipe.seed + instances):
        instance = replace(recipe, seed=seed).instance()
        names = ["paper", *["mcs1"] * (instance.clusters > 1), "greedy", "best"]
        results = {name: solve(instance, name, time_limit=0) for name in names}
        yield [
            Trial(seed, name, int(r.makespan), int(r.lower_bound), float(1 + r.gap), r.branch or "")
            for name, r in results.items()
        ]


def excess(result: Result) -> Fraction:
    """(h − 4/3·LB) / pmax: how much of the guarantee's additive term a schedule uses."""
    return (result.makespan - Fraction(4, 3) * result.lower_bound) / result.instance.pmax


def hunt(jobs: int, machines: int, seconds: float, seed: int) -> Iterator[Catch | None]:
    """Hill climbing on `excess`, with restarts. Yields None for an attempt that set no record."""
    rng, began = random.Random(seed), time.perf_counter()
    record: Fraction | None = None
    current: list[tuple[int, int]] = []
    height, stale = Fraction(0), _PATIENCE
    while (elapsed := time.perf_counter() - began) < seconds:
        if afresh := stale >= _PATIENCE:
            current = [
                (rng.randint(1, _HUNTED_PMAX), rng.randint(1, machines)) for _ in range(jobs)
            ]
        mutant = _mutated(current, machines, rng)
        instance = Instance([p for p, _ in mutant], [q for _, q in mutant], machines)
        score = excess(solve(instance))
        stale = 0 if afresh or score > height else stale + 1
        if afresh or score >= height:
            current, height = mutant, score
        if is_record := record is None or score > record:
            record = score
        yield Catch(elapsed, score, instance) if is_record else None


def _mutated(jobs: list[tuple[int, int]], m: int, rng: random.Random) -> list[tuple[int, int]]:
    """Bad cases live at the class borders, so widths often jump there."""
    jobs = list(jobs)
    for j in rng.choices(range(len(jobs)), k=rng.choice((1, 1, 2))):
        p, q = jobs[j]
        if rng.random() < 0.5:
            p = rng.choice((p - 1, p + 1, 1, rng.randint(1, _HUNTED_PMAX), rng.choice(jobs)[0]))
        else:
            border = m // rng.choice((2, 3, 4)) + rng.randint(0, 1)
            q = rng.choice((q - 1, q + 1, border, m - rng.choice(jobs)[1], rng.randint(1, m)))
        jobs[j] = min(max(p, 1), _HUNTED_PMAX), min(max(q, 1), m)
    return jobs
