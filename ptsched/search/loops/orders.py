"""Annealing on the order in which the jobs of one cluster start."""

from typing import NamedTuple

from ptsched.search.loops.jit import FloatRow, Row, Table, entry, inner
from ptsched.search.loops.stairs import StairsTable, first_fit, overhang, place

SWAP, ROTATE, REVERSE = range(3)


class Sequence(NamedTuple):
    m: int
    p: Row
    q: Row
    order: Row
    trial: Row
    starts: Row  # by job
    stairs: StairsTable  # two, which take turns


@entry
def reorder(jobs: Sequence, line: int, kinds: Row, cuts: Table, allowances: FloatRow) -> None:
    """Keep each move that adds no more than its allowance above the line. Fills in `starts`.

    A move has a kind and three rising cuts. It swaps the jobs at the outer two, reverses the
    stretch between them, or rotates that stretch so that it begins at the middle one.
    """
    cost = _start_in_order(jobs, jobs.order, line)
    for move in range(len(kinds)):
        first, middle, last = cuts[move, 0], cuts[move, 1], cuts[move, 2]
        for at in range(len(jobs.order)):
            source = at
            if first <= at <= last:
                if kinds[move] == ROTATE:
                    source = first + (at + middle - 2 * first) % (last + 1 - first)
                elif kinds[move] == REVERSE or at in (first, last):
                    source = first + last - at
            jobs.trial[at] = jobs.order[source]
        tried = _start_in_order(jobs, jobs.trial, line)
        if tried <= cost + allowances[move]:
            cost = tried
            for at in range(first, last + 1):
                jobs.order[at] = jobs.trial[at]
    _start_in_order(jobs, jobs.order, line)


@inner
def _start_in_order(jobs: Sequence, order: Row, line: int) -> float:
    stairs, after, last = jobs.stairs[0], jobs.stairs[1], 0
    stairs[0].time, stairs[0].free = 0, jobs.m
    for job in order:
        step = first_fit(stairs, jobs.q[job])
        jobs.starts[job] = stairs[step].time
        last = place(stairs, step, jobs.p[job], jobs.q[job], jobs.m, after)
        stairs, after = after, stairs
    return overhang(stairs, last, line)
