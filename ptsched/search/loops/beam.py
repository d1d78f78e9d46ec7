"""Beam search for the order of the last jobs of a schedule: the *tail*.

A partial order is scored by the area that it has left idle, and that it is bound to leave idle or
to push above the line. Scores are floats, and only steer. The stairs are exact.
"""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ptsched.search.loops.jit import FloatRow, Row, Table, entry, inner
from ptsched.search.loops.stairs import Stairs, StairsTable, first_fit, overhang, place
from ptsched.search.loops.sums import NO_TERMS, largest_sum, with_term

NODE = np.dtype(
    [
        ("score", np.float64),
        ("loss", np.float64),  # the idle area so far, less the bonuses
        ("key", np.int64),  # a hash of the jobs placed
        ("parent", np.int64),
        ("job", np.int64),
        ("start", np.int64),
        ("capped", np.int64),  # 1 while the jobs go to the capped cluster
    ]
)
_MIX = 0x1E3779B97F4A7C15  # a multiplier that spreads the bits of a hash


class Tail(NamedTuple):
    """The jobs, widest first. They fill the capped cluster up to `cap`, then the open one."""

    m: int
    p: Row
    q: Row
    bonus: FloatRow  # for placing a job early
    keys: Row  # random
    step_cost: float  # ragged stairs are hard to build on
    overhang_cost: float  # of an area above the line, where an idle one costs 1
    line: int
    cap: int  # 0 if there is no capped cluster
    capped: Stairs
    open: Stairs


class Beam(NamedTuple):
    """`nodes[d]` are the orders of d jobs. The tables have room for two depths, which alternate."""

    nodes: Annotated[NDArray[Any], NODE, 2]
    stairs: StairsTable
    waiting: Table
    trial: Stairs
    seen: Row  # hashes of the states met. Its length is a power of two.


@entry
def build(tail: Tail, beam: Beam, starts: Row, capped: Row) -> None:
    """Fill in when each job starts in the best order found, and whether in the capped cluster."""
    n = len(tail.p)
    root = beam.nodes[0, 0]
    root.loss, root.key, root.capped = 0.0, 0, tail.cap > 0
    first = tail.capped if tail.cap else tail.open
    for step in range(len(first)):
        beam.stairs[0, step] = first[step]
    for job in range(n):
        beam.waiting[0, job] = job

    count = 1
    for depth in range(n):
        parents, count = count, 0
        for parent in range(parents - 1, -1, -1):  # the better ones first, roughly
            count = _branch(tail, beam, depth, parent, count)
        for child in range(count):
            _realise(tail, beam, depth, child)

    best = 0
    for child in range(count):
        if beam.nodes[n, child].score < beam.nodes[n, best].score:
            best = child
    for depth in range(n, 0, -1):
        node = beam.nodes[depth, best]
        starts[node.job], capped[node.job], best = node.start, node.capped, node.parent


@inner
def _branch(tail: Tail, beam: Beam, depth: int, parent: int, count: int) -> int:
    """Try each waiting job next. The best children so far are a heap of `count`, worst on top."""
    node, children = beam.nodes[depth, parent], beam.nodes[depth + 1]
    row, left = depth % 2 * len(children) + parent, len(tail.p) - depth
    waiting, p, q = beam.waiting[row], tail.p, tail.q
    longest, shortest, width_sums = waiting[0], p[waiting[0]], NO_TERMS
    for at in range(left):
        shortest = min(shortest, p[waiting[at]])
        width_sums = with_term(width_sums, q[waiting[at]])
        if p[waiting[at]] > p[longest]:
            longest = waiting[at]

    for at in range(left):
        job = waiting[at]
        if at and p[job] == p[waiting[at - 1]] and q[job] == q[waiting[at - 1]]:
            continue
        stairs, step, capped, idle = _spot(tail, beam.stairs[row], node.capped, job)
        loss = node.loss + idle - tail.bonus[job]
        worst = children[0].score if count == len(children) else np.inf
        if left > 1 and loss >= worst:
            continue
        after, line = beam.trial, tail.cap if capped else tail.line
        last = place(stairs, step, p[job], q[job], tail.m, after)
        score, key = tail.overhang_cost * overhang(after, last, line), node.key ^ tail.keys[job]
        if left > 1:
            narrowest = q[waiting[left - 2 if at == left - 1 else left - 1]]
            score += loss + tail.step_cost * (last + (after[0].free > 0))
            score += _too_narrow(after, last, narrowest, width_sums)
            score += _too_low(after, last, line, shortest)
            if job != longest and not capped:
                late = after[first_fit(after, q[longest])].time + p[longest] - line
                score += tail.overhang_cost * max(late, 0) * q[longest]
            if score >= worst or (count and _met(beam.seen, key, after, last, narrowest)):
                continue
        elif score >= worst:
            continue
        child = children[_make_room(children, count, score)]
        child.score, child.loss, child.key, child.capped = score, loss, key, capped
        child.parent, child.job, child.start = parent, job, stairs[step].time
        count = min(count + 1, len(children))
    return count


@inner
def _spot(tail: Tail, stairs: Stairs, capped: int, job: int) -> tuple[Stairs, int, int, float]:
    """The stairs and the step where a job starts, whether capped, and the area left idle."""
    step, idle = _climb(stairs, tail.q[job])
    if capped and stairs[step].time + tail.p[job] > tail.cap:
        last, unused = _climb(stairs, tail.m)
        unused += float(tail.cap - stairs[last].time) * tail.m
        step, idle = _climb(tail.open, tail.q[job])
        return tail.open, step, 0, unused + idle
    return stairs, step, capped, idle


@inner
def _climb(stairs: Stairs, q: int) -> tuple[int, float]:
    step, idle = 0, 0.0
    while stairs[step].free < q:
        idle += float(stairs[step + 1].time - stairs[step].time) * stairs[step].free
        step += 1
    return step, idle


@inner
def _too_narrow(stairs: Stairs, last: int, narrowest: int, width_sums: int) -> float:
    """The area of the steps that the widths of the waiting jobs cannot fill."""
    area = 0.0
    for step in range(last):
        free = stairs[step].free
        idle = free if free < narrowest else free - largest_sum(width_sums, free)
        area += float(stairs[step + 1].time - stairs[step].time) * idle
    return area


@inner
def _too_low(stairs: Stairs, last: int, line: int, shortest: int) -> float:
    """The area under the line that is too low for every waiting job."""
    area, step = 0.0, last
    while step and line - stairs[step].time < shortest:
        room = max(line - stairs[step].time, 0)
        area += float(room) * (stairs[step].free - stairs[step - 1].free)
        step -= 1
    return area


@inner
def _met(seen: Row, key: int, stairs: Stairs, last: int, narrowest: int) -> bool:
    """Whether the same jobs have led to the same stairs before. Notes that they have now."""
    for step in range(first_fit(stairs, narrowest), last + 1):
        key = ((key + stairs[step].time) * _MIX + stairs[step].free) * _MIX
        key ^= key >> 29
    slot = (key >> 32) & (len(seen) - 1)
    met: bool = seen[slot] == key
    seen[slot] = key
    return met


@inner
def _make_room(heap: NDArray[Any], count: int, score: float) -> int:
    """The place for a new node. In a full heap, it pushes out the worst."""
    if count < len(heap):
        at = count
        while at and heap[(at - 1) // 2].score < score:
            heap[at] = heap[(at - 1) // 2]
            at = (at - 1) // 2
        return at
    at = 0
    while 2 * at + 1 < count:
        below = 2 * at + 1
        if below + 1 < count and heap[below + 1].score > heap[below].score:
            below += 1
        if heap[below].score <= score:
            break
        heap[at] = heap[below]
        at = below
    return at


@inner
def _realise(tail: Tail, beam: Beam, depth: int, child: int) -> None:
    """Give a child that stays in the beam its own stairs and its own list of waiting jobs."""
    node = beam.nodes[depth + 1, child]
    width, job = beam.nodes.shape[1], node.job
    source, row = depth % 2 * width + node.parent, (depth + 1) % 2 * width + child
    moved_on = beam.nodes[depth, node.parent].capped > node.capped
    stairs = tail.open if moved_on else beam.stairs[source]
    step = first_fit(stairs, tail.q[job])
    place(stairs, step, tail.p[job], tail.q[job], tail.m, beam.stairs[row])
    for at in range(len(tail.p) - depth - 1):
        beam.waiting[row, at] = beam.waiting[source, at + (beam.waiting[source, at] >= job)]
