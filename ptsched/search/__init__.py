"""Short schedules and good bounds, for as long as the user cares to wait."""

import os
import sys
import time
from contextlib import suppress
from dataclasses import replace

from ptsched.algorithms.mcs import paper
from ptsched.algorithms.options import Options
from ptsched.errors import InputError
from ptsched.instance import Instance
from ptsched.outcome import Outcome
from ptsched.search.annealing import Annealing
from ptsched.search.incumbent import Incumbent
from ptsched.search.rules import rules
from ptsched.search.shelves import shelves

MAX_EXACT_JOBS = 1_000
_CP_SAT_JOBS = 60  # above this, CP-SAT neither finds nor proves what the annealing does not
_LP_SHARE = 0.25  # of the time limit
_HEAD_START = 0.004  # seconds of annealing for each job, which settle most small instances


def best(instance: Instance, options: Options) -> Outcome:
    """The shortest schedule found in the time limit. It starts from the paper's, so h ≤ its h."""
    return _search(instance, options, cp_sat_workers=int(len(instance) <= _CP_SAT_JOBS))


def exact(instance: Instance, options: Options) -> Outcome:
    """As `best`, but most of the effort goes to CP-SAT, which can prove the optimum."""
    if len(instance) > MAX_EXACT_JOBS:
        raise InputError(
            f"exact takes at most {MAX_EXACT_JOBS:,} jobs, and this instance has "
            f"{len(instance):,}. Use best: it also says how far from optimal it can be."
        )
    return _search(instance, options, cp_sat_workers=max(2, min(8, os.cpu_count() or 1)))


def _search(instance: Instance, options: Options, cp_sat_workers: int) -> Outcome:
    incumbent = Incumbent(instance, options)
    start = paper(instance, replace(options, listener=None))
    incumbent.offer(start.schedule)
    notices: tuple[str, ...] = ("The search was interrupted. This is the best that it had found.",)
    with suppress(KeyboardInterrupt):
        _improve(incumbent, cp_sat_workers)
        notices = ()
    return Outcome(
        incumbent.schedule,
        start.guarantee,
        incumbent.bound,
        notices=notices,
        grounds=incumbent.grounds,
    )


def _improve(incumbent: Incumbent, cp_sat_workers: int) -> None:
    for rule in rules(incumbent.instance, incumbent.bound):
        if incumbent.settled:
            return
        incumbent.offer(rule())

    if _worth_loading("ptsched.search.configuration_lp", incumbent, seconds=0.4):
        from ptsched.search.configuration_lp import configuration_lp

        plan = configuration_lp(incumbent, _LP_SHARE * incumbent.remaining)
        if plan and incumbent.going:
            incumbent.offer(shelves(incumbent.instance, plan))

    if not incumbent.going:
        return
    annealing = Annealing(incumbent)
    n = len(incumbent.instance)
    annealing.run(min(_HEAD_START * n, incumbent.remaining / 4))
    if cp_sat_workers and _worth_loading("ptsched.search.cp_sat", incumbent, seconds=1.2):
        from ptsched.search.cp_sat import CpSat

        # Where several workers stand a chance, they get the processors to themselves.
        meanwhile = time.sleep if cp_sat_workers > 1 and n <= _CP_SAT_JOBS // 2 else annealing.run
        with CpSat(incumbent, cp_sat_workers) as solver:
            while incumbent.going and not solver.finished:
                meanwhile(0.02)
                solver.collect()
        if solver.proved:
            return
    annealing.run(incumbent.remaining)


def _worth_loading(module: str, incumbent: Incumbent, seconds: float) -> bool:
    """Importing OR-Tools cannot be cut short, so it must not overrun a brief time limit."""
    return incumbent.going and (module in sys.modules or incumbent.remaining > seconds)
