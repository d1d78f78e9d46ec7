"""OR-Tools' CP-SAT, in a thread of its own, so that the local search goes on beside it."""

import math
from heapq import heappop, heappush
from threading import Thread
from typing import Self

import numpy as np
from ortools.sat.python import cp_model

from ptsched.instance import Instance
from ptsched.outcome import Grounds
from ptsched.schedule import Schedule
from ptsched.search.incumbent import Incumbent

_MAX_INTERVALS = 10_000  # one for each job and cluster
_MAX_AREA = 2**52  # the solver reports its bound as a float, and multiplies times by widths


class CpSat(cp_model.CpSolverSolutionCallback):
    """Runs inside a `with` block. `collect` hands its finds to the incumbent."""

    def __init__(self, incumbent: Incumbent, workers: int) -> None:
        super().__init__()
        self._incumbent, instance = incumbent, incumbent.instance
        self._step = -(-incumbent.height * instance.machines // _MAX_AREA)  # ticks in one unit
        self._model = cp_model.CpModel()
        self._solver = cp_model.CpSolver()
        self._solver.parameters.num_workers = workers
        self._solver.parameters.random_seed = incumbent.options.seed % 2**31
        self._solver.parameters.catch_sigint_signal = False  # Ctrl-C belongs to Python
        self._solver.best_bound_callback = self._note_bound
        self._thread = Thread(target=self._solve, daemon=True)
        self._found: tuple[list[int], list[int]] | None = None
        self._bound = 0
        self.proved = False

    def __enter__(self) -> Self:
        instance = self._incumbent.instance
        if len(instance) * min(instance.clusters, len(instance)) <= _MAX_INTERVALS:
            self._build()
            self._solver.parameters.max_time_in_seconds = max(0, self._incumbent.remaining)
            self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        while self._thread.is_alive():  # a stop that comes before the solver is up gets lost
            self._solver.stop_search()
            self._thread.join(0.01)
        self.collect()

    @property
    def finished(self) -> bool:
        return not self._thread.is_alive()

    def collect(self) -> None:
        incumbent, instance = self._incumbent, self._incumbent.instance
        if found := self._found:
            incumbent.offer(_in_order(instance, *found))
        # Rounding a time up adds less than one unit, and a chain of jobs holds each at most once.
        rounded = self._step > 1 or instance.grid.unrounded
        incumbent.prove(
            (self._bound - (2 * len(instance) if rounded else 0)) * self._step,
            Grounds("exhaustion"),
        )

    def on_solution_callback(self) -> None:
        clusters = [[self.value(flag) for flag in flags].index(1) for flags in self._runs_on]
        self._found = [self.value(start) for start in self._starts], clusters

    def _note_bound(self, bound: float) -> None:
        self._bound = math.floor(bound)

    def _solve(self) -> None:
        if self._solver.solve(self._model, self) == cp_model.OPTIMAL:
            self._bound, self.proved = self._solver.value(self._makespan), True

    def _build(self) -> None:
        model, incumbent, instance = self._model, self._incumbent, self._incumbent.instance
        p = [-(-ticks // self._step) for ticks in instance.grid.ticks.tolist()]
        q, m, n = instance.widths.tolist(), instance.machines, len(instance)
        horizon = incumbent.height // self._step + (n if self._step > 1 else 0)
        self._makespan = model.new_int_var(incumbent.bound // self._step, horizon, "makespan")
        self._starts = [model.new_int_var(0, horizon - time, "") for time in p]
        # Clusters are alike, so job j needs only the first j + 1 of them.
        N = min(instance.clusters, n)
        self._runs_on = [[model.new_bool_var("") for _ in range(min(N, j + 1))] for j in range(n)]
        for start, time, flags in zip(self._starts, p, self._runs_on, strict=True):
            model.add(start + time <= self._makespan)
            model.add_exactly_one(flags)

        # A job of full width after the makespan lets the solver reason about area.
        rest = model.new_int_var(1, horizon + 1, "")
        lid = model.new_interval_var(self._makespan, rest, horizon + 1, "")
        for c in range(N):
            boxes = [
                model.new_optional_fixed_size_interval_var(
                    self._starts[j], p[j], self._runs_on[j][c], ""
                )
                for j in range(c, n)
            ]
            model.add_cumulative([*boxes, lid], [*q[c:], m], m)
        model.minimize(self._makespan)
        self._hint(incumbent.schedule)

    def _hint(self, schedule: Schedule) -> None:
        clusters = schedule.clusters.tolist()
        renamed = {cluster: c for c, cluster in enumerate(dict.fromkeys(clusters))}
        for j, start in enumerate(schedule.starts.tolist()):
            self._model.add_hint(self._starts[j], start // self._step)
            for c, flag in enumerate(self._runs_on[j]):
                self._model.add_hint(flag, c == renamed[clusters[j]])


def _in_order(instance: Instance, planned: list[int], clusters: list[int]) -> Schedule:
    """Start the jobs of each cluster in the planned order, as early as their true ticks allow."""
    p, q = instance.grid.ticks.tolist(), instance.widths.tolist()
    starts, now, free = [0] * len(p), 0, 0
    running: list[tuple[int, int]] = []
    cluster = None
    for j in np.lexsort((planned, clusters)).tolist():
        if clusters[j] != cluster:
            cluster, now, free, running = clusters[j], 0, instance.machines, []
        while free < q[j]:
            end, width = heappop(running)
            now, free = max(now, end), free + width
        starts[j], free = now, free - q[j]
        heappush(running, (now + p[j], q[j]))
    return Schedule.of(instance, np.array(starts), np.array(clusters))
