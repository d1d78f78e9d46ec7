"""What a phase has built, measured on the board at its end."""

from collections.abc import Callable, Sequence

import numpy as np

from ptsched.instance import CLASSES
from ptsched.steps import phases
from ptsched.steps.board import Board
from ptsched.steps.step import SIGMA1, SIGMA2, Band
from ptsched.times import products
from ptsched.words import count


def classes(board: Board) -> str:
    counts = np.bincount(board.classes, minlength=4).tolist()
    listed = ", ".join(f"{n:,} {name}" for n, name in zip(counts[::-1], CLASSES[::-1], strict=True))
    return (
        f"Jobs are classed by their share of the {count(board.m, 'machine')}: here {listed}. "
        "Two big jobs never fit side by side, but two medium, three small or four tiny ones do."
    )


def _spans(board: Board, bands: Sequence[Band], place: int, label: str | None = None) -> str:
    """As in "[5, 10)". Empty if there is no such band."""
    own = [b for b in bands if b.place == place and label in (None, b.label)]
    if len(own) > 2:
        return f"{len(own):,} intervals, {board.time(sum(b.end - b.start for b in own))} in all"
    return " and ".join(f"[{board.time(b.start)}, {board.time(b.end)})" for b in own)


def _big(board: Board, bands: Sequence[Band]) -> str:
    return (
        f"The partial schedule σ1 is a stack of {count(len(board.jobs_in(SIGMA1)), 'big job')}"
        f", {board.time(board.height(SIGMA1))} high. No schedule of one cluster can be shorter, "
        "since big jobs run one at a time. The marker τ starts at its top."
    )


def _fill(board: Board, bands: Sequence[Band]) -> str:
    height = board.height(SIGMA1)
    if not height:
        return "There are no big jobs, so σ1 is empty and has no room to fill."
    filled = "No job fits beside the big ones."
    if board.tau < height:
        filled = (
            f"Above τ = {board.time(board.tau)}, a big job (over ½) and a fill job (over ¼) keep "
            "more than ¾ of the machines busy."
        )
    if spans := _spans(board, bands, SIGMA1):
        return f"{filled} In {spans} a big job runs alone and uses less than ¾: that is I1."
    return f"{filled} Usage is never below ¾, so σ1 has no sparse interval I1."


def _stacks(board: Board, bands: Sequence[Band]) -> str:
    built = (
        f"The partial schedule σ2 has {count(len(board.jobs_in(SIGMA2)), 'job')} on two "
        f"stacks, and is {board.time(board.height(SIGMA2))} high."
    )
    if not (spans := _spans(board, bands, SIGMA2)):
        return f"{built} It is nowhere sparse."
    name = ": that is I2" if board.branch == "stacked" else ""
    return f"{built} Its jobs keep less than ¾ of the machines busy in {spans}{name}."


def _sigma2(board: Board, bands: Sequence[Band]) -> str:
    inner = "σ2 is finished, and is not sparse before its last start, so there is no I2."
    if spans := _spans(board, bands, SIGMA2, "I2"):
        start = next(band.start for band in bands if band.label == "I2")
        running, own = board.running(SIGMA2, start), board.jobs_in(SIGMA2)
        used = int(board.q[running].sum())
        later = board.q[own[board.starts[own] > start]]
        narrow = f", and the {board.m - used:,} left are too few for any later job"
        inner = (
            f"I2 is the sparse time inside σ2, {spans}. At {board.time(start)}, only {used:,} of "
            f"{board.m:,} machines are busy, with {board.names(running)}"
            f"{narrow * bool(later.min() > board.m - used)}."
        )
    if spans := _spans(board, bands, SIGMA2, "I3"):
        return f"{inner} I3 is its ragged top, {spans}: no job is left to start, so usage falls."
    return f"{inner} Its top is not sparse, so there is no I3."


def _fronts(board: Board, bands: Sequence[Band]) -> str:
    tops = [
        f"{name} in {spans}" if (spans := _spans(board, bands, place)) else f"no {name}"
        for name, place in (("I1", SIGMA1), ("I2", SIGMA2))
    ]
    return (
        "Below a front, less than ¼ of the machines are idle, or a tiny job would have fitted. "
        f"So only the tops can be sparse: σ1 has {tops[0]}, and σ2 has {tops[1]}."
    )


def _heights(board: Board, bands: Sequence[Band]) -> str:
    ends, N = board.starts + board.p, board.instance.clusters
    last, idle = int(ends.argmax()), N - len(np.unique(board.places))
    where = f" on cluster {int(board.places[last]) + 1:,}" * (N > 1)
    unused = f" {idle:,} of the {N:,} clusters got no job." * bool(idle)
    return (
        f"All jobs are placed. The makespan is {board.time(int(ends[last]))}, when "
        f"{board.name(last)} ends{where}.{unused}"
    )


def _balance(board: Board, bands: Sequence[Band]) -> str:
    areas = products(board.p, board.q)
    shares = ", ".join(
        f"{100 * int(areas[board.shares == c].sum()) / int(areas.sum()):.1f}%"
        for c in range(board.instance.clusters)
    )
    return f"The clusters' shares of the area are {shares}. Each now runs Greedy on its own jobs."


SUMMARIES: dict[phases.Phase, Callable[[Board, Sequence[Band]], str]] = {
    phases.BIG: _big,
    phases.FILL: _fill,
    phases.STACKS: _stacks,
    phases.SMALL: _sigma2,
    phases.COLLAPSE: _sigma2,
    phases.FRONTS: _fronts,
    phases.CUT: _heights,
    phases.BALANCE: _balance,
    phases.GREEDY: _heights,
}
