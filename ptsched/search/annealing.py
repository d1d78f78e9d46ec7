"""Local search: take the last jobs out, put them back in a new order, and keep what does well.

The makespan alone hardly ever changes in one move, so the cost is the area above a target line.
Floats only shuffle the order and loosen the acceptance. Every schedule is built in integers.
"""

import math
import random
import time
from heapq import heapify, heappop, heappush
from typing import NamedTuple

import numpy as np

from ptsched.algorithms.greedy import empty_clusters
from ptsched.schedule import Schedule
from ptsched.search.incumbent import Incumbent

_WINDOW = 400  # only this many jobs, the last to start, ever move
_USUAL_TAIL = 100
_TRIES = 8  # new orders for each choice of tail
_TEMPERATURE = 0.04  # in areas of an average job
_ROUNDS_PER_TARGET = 60
_EXACT_WIDTHS = 1024  # up to this many machines, subset sums are exact


class Job(NamedTuple):
    p: int
    q: int
    cells: int  # q on the coarser scale of the subset sums
    position: int


Placed = tuple[int, Job]  # the moment of its start, time·N + cluster
Openings = dict[int, int]  # how many machines come free at each moment


class Annealing:
    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent, instance = incumbent, incumbent.instance
        self._N, m = instance.clusters, instance.machines
        self._cell = 1 if m <= _EXACT_WIDTHS else m // 128
        self._random = random.Random(incumbent.options.seed)
        self._rounds = 0
        self._restart()

    def run(self, seconds: float) -> None:
        until = time.perf_counter() + seconds
        while time.perf_counter() < until and self._incumbent.going:
            self._rounds += 1
            if self._rounds % _ROUNDS_PER_TARGET == 0:
                self._retarget()
            self._round()

    def _restart(self) -> None:
        """Go on from the best schedule. All but its last jobs become a fixed base."""
        self._origin = schedule = self._incumbent.schedule
        instance, N = schedule.instance, self._N
        by_start = np.lexsort((schedule.clusters, schedule.starts))
        fixed, moving = by_start[:-_WINDOW], by_start[-_WINDOW:]
        since = int(schedule.starts[moving[0]]) if len(fixed) else 0
        self._base = self._placed(fixed[schedule.ends[fixed] > since].tolist())
        self._current = self._placed(moving.tolist())
        used = {*dict(empty_clusters(instance)), *(moment % N for moment, _ in self._current)}
        self._clusters = sorted(used | {moment % N for moment, _ in self._base})
        self._average = sum(job.p * job.q for _, job in self._current) / len(moving)
        self._target = self._incumbent.bound

    def _placed(self, positions: list[int]) -> list[Placed]:
        origin, instance = self._origin, self._origin.instance
        columns = origin.starts, origin.clusters, instance.grid.ticks, instance.widths
        rows = zip(positions, *(column[positions].tolist() for column in columns), strict=True)
        return [(s * self._N + c, Job(p, q, q // self._cell, j)) for j, s, c, p, q in rows]

    def _retarget(self) -> None:
        """The bound is the best target if it can be reached, and a poor one if not."""
        bound, height = self._incumbent.bound, self._incumbent.height
        if self._rounds % (8 * _ROUNDS_PER_TARGET) == 0 and self._top(self._current) > height:
            self._restart()
        self._target = self._random.choice((bound, (bound + height - 1) // 2, height - 1))

    def _round(self) -> None:
        chance, n = self._random.random, len(self._current)
        longest = min(1.5 * n, _USUAL_TAIL if chance() < 0.95 else _WINDOW)
        split = n - min(n, int(4 * (max(longest, 4) / 4) ** chance()))
        head, tail = self._current[:split], self._current[split:]
        openings = self._openings(self._base + head, tail[0][0] // self._N)
        jobs, cost = [job for _, job in tail], self._overhang(tail)
        for _ in range(_TRIES if len(jobs) <= _USUAL_TAIL else 1):
            limit = cost - _TEMPERATURE * self._average * math.log(1 - chance())
            if rebuilt := self._rebuild(self._shuffled(jobs), dict(openings), limit):
                tail, cost = rebuilt, self._overhang(rebuilt)
                self._current = head + tail
                if self._top(tail) < self._incumbent.height:
                    self._offer()

    def _shuffled(self, jobs: list[Job]) -> list[Job]:
        """Roughly the largest first, by some blend of length and width, behind one at random."""
        chance = self._random.random
        blend, noise = 2 * math.sqrt(chance()), 2 * chance()
        order = sorted(
            jobs, key=lambda job: -(job.p**blend) * job.q ** (2 - blend) * (1 + noise * chance())
        )
        order.insert(0, order.pop(int(chance() * len(order))))
        return order

    def _openings(self, kept: list[Placed], now: int) -> Openings:
        N, m = self._N, self._incumbent.instance.machines
        openings = {now * N + cluster: m for cluster in self._clusters}
        for moment, (p, q, _, _) in kept:
            if (end := moment + p * N) >= (now + 1) * N:
                openings[now * N + moment % N] -= q
                openings[end] = openings.get(end, 0) + q
        return openings

    def _rebuild(self, order: list[Job], openings: Openings, limit: float) -> list[Placed] | None:
        """List scheduling with `_choose`. None as soon as the overhang passes `limit`."""
        N, target = self._N, self._target
        moments, idle = list(openings), dict.fromkeys(self._clusters, 0)
        heapify(moments)
        placed, overhang = [], 0
        while order:
            moment = heappop(moments)
            now, cluster = divmod(moment, N)
            free = idle[cluster] + openings.pop(moment)
            fitting = order
            while fitting := [job for job in fitting if job[1] <= free]:
                job = self._choose(fitting, free, moment, target - now, openings)
                order.remove(job)
                fitting.remove(job)
                placed.append((moment, job))
                p, q, _, _ = job
                free -= q
                if (
                    now + p > target
                    and (overhang := overhang + q * min(p, now + p - target)) > limit
                ):
                    return None
                if (end := moment + p * N) in openings:
                    openings[end] += q
                else:
                    openings[end] = q
                    heappush(moments, end)
            idle[cluster] = free
        return placed

    def _choose(self, fitting: list[Job], free: int, moment: int, room: int, ends: Openings) -> Job:
        """A job that closes the gap and ends with another; else the first that helps to fill it."""
        for job in fitting:
            if job[1] == free and (job[0] == room or moment + job[0] * self._N in ends):
                return job
        choice, sums, goal = fitting[0], 1, 1 << free // self._cell
        for job in reversed(fitting):
            with_job = sums << job[2]
            if with_job & goal:
                choice = job
            sums |= with_job
            sums &= 2 * goal - 1
        return choice

    def _overhang(self, placed: list[Placed]) -> int:
        N, target = self._N, self._target
        return sum(q * min(p, max(0, moment // N + p - target)) for moment, (p, q, _, _) in placed)

    def _top(self, placed: list[Placed]) -> int:
        return max(moment // self._N + job.p for moment, job in placed)

    def _offer(self) -> None:
        if self._top(self._base + self._current) >= self._incumbent.height:
            return
        starts, clusters = self._origin.starts.copy(), self._origin.clusters.copy()
        for moment, job in self._current:
            starts[job.position], clusters[job.position] = divmod(moment, self._N)
        self._incumbent.offer(Schedule.of(self._incumbent.instance, starts, clusters))
