"""How short the schedules of `best` are, beside plain CP-SAT with the same time and two cores."""

import math
import re
import time
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from statistics import mean, median

from ortools.sat.python import cp_model

from benchmarks.measure import heading, show
from ptsched import Instance, generate, read, solve
from ptsched.experiments import HUNTED_JOBS, HUNTED_MACHINES, hunt
from ptsched.samples import samples

SECONDS = 5
_CP_SAT_JOBS = 5_000  # plain CP-SAT is not run on more


def plain_cp_sat(instance: Instance) -> float | None:
    """The makespan from one cumulative constraint, if it finds any schedule in the time."""
    p = instance.grid.ticks.tolist()
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    makespan = model.new_int_var(0, sum(p), "")
    starts = [model.new_int_var(0, sum(p) - ticks, "") for ticks in p]
    boxes = [model.new_fixed_size_interval_var(s, t, "") for s, t in zip(starts, p, strict=True)]
    model.add_cumulative(boxes, instance.widths.tolist(), instance.machines)
    model.add_max_equality(makespan, [s + t for s, t in zip(starts, p, strict=True)])
    model.minimize(makespan)
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 2, SECONDS
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return float(solver.value(makespan) * instance.grid.tick) if found else None


def _families(files: Sequence[Path]) -> dict[str, list[Instance]]:
    """Files whose names begin with the same letters are one family."""
    families = defaultdict(list)
    for path in files:
        families[re.split(r"[\W\d_]", path.name)[0]].append(read(path))
    return families or {
        "perfect packings": [generate("perfect", n, 100, seed=n) for n in range(20, 201, 20)]
    }


def run(files: Sequence[Path]) -> None:
    overrun = 0.0
    for name, instances in _families(files).items():
        heading(f"{name}, {len(instances)} in all. Mean makespan / lower bound, after {SECONDS} s:")
        ratios = defaultdict(list)
        for instance in instances:
            paper, rules, best = (solve(instance, *a) for a in ((), ("best", 0), ("best", SECONDS)))
            overrun = max(overrun, (best.seconds - rules.seconds) / SECONDS)
            spans = {"paper": paper.makespan, "rules": rules.makespan, "best": best.makespan}
            bound = float(paper.lower_bound)
            for method, makespan in spans.items():
                ratios[method].append(makespan / bound)
            if len(instance) <= _CP_SAT_JOBS and (rival := plain_cp_sat(instance)):
                ratios["plain CP-SAT, where it found a schedule"].append(rival / bound)
                ratios["best, on those"].append(best.makespan / bound)
        for method, values in ratios.items():
            show(f"{method} ({len(values)})", mean(values), places=4)

    heading("10,000 uniform jobs, makespan / lower bound:")
    uniform = generate("uniform", 10_000, 100_000)
    for N in range(2, 9):
        best = solve(uniform.on(clusters=N), "best", SECONDS)
        show(f"best, N = {N}", float(1 + best.gap), 1.005, 4)
    show("the longest search so far, as a multiple of its limit", overrun, 1.2)

    heading("Seconds until exact has proved the optimum:")
    for name in ("stacked", "no-tiny", "few-tiny", "many-tiny"):
        began = time.perf_counter()
        proved = solve(samples()[name].instance, "exact", SECONDS).optimal
        show(name, time.perf_counter() - began if proved else math.inf, 1)

    heading(f"The hunt for a bad case, (h − 4/3·LB) / pmax after {SECONDS} s, over five seeds:")
    worst = [
        max(float(c.excess) for c in hunt(HUNTED_JOBS, HUNTED_MACHINES, SECONDS, seed) if c)
        for seed in range(5)
    ]
    show("median", median(worst), places=3)
    show("most", max(worst), places=3)
