"""Predict mode: before a job is placed, what each waiting job would be worth as a guess."""

import numpy as np

from ptsched.algorithms.events import Event
from ptsched.instance import CLASSES
from ptsched.steps.board import Board, place_of
from ptsched.steps.step import WAITING, Answer, place_name
from ptsched.words import count

# The classes that each kind of placement draws from.
_TAKES = {
    "stack-big": ("big",),
    "fill": ("medium", "small"),
    "stack-medium": ("medium",),
    "stack-rest": ("medium", "small"),
    "small": ("small",),
    "small-again": ("small",),
    "tiny-sigma1": ("tiny",),
    "tiny-sigma2": ("tiny",),
    "tiny-front": ("tiny",),
    "greedy": CLASSES,
}


def quiz(event: Event, board: Board) -> tuple[str, list[Answer]]:
    """A question, and an answer for every waiting job. The board is as before the event.

    The paper asks only for a widest job that fits, so all of that width that fit are right.
    """
    if event.action != "place":
        return "", []
    chosen, takes, facts = event.jobs[0], _TAKES[event.reason], event.facts
    q, name = int(board.q[chosen]), board.name(chosen)
    free = facts.get("free", board.m)
    # Jobs come in order, so those before the chosen one were tried and did not fit.
    earlier = (board.q > q) | ((board.q == q) & (board.p > board.p[chosen]))
    misfit = "does not fit beside the big jobs if it is to end at τ"
    if "deadline" in facts:
        misfit = f"would end after the limit of {board.time(facts['deadline'])}"
    verdicts = [
        (np.arange(len(board.q)) == chosen, True, "Right: no wider job can go here."),
        (
            ~np.isin(board.classes, [CLASSES.index(kind) for kind in takes]),
            False,
            f"{{job}} is of another class. Only {' and '.join(takes)} jobs are placed now.",
        ),
        (board.shares != board.shares[chosen], False, "{job} belongs to another cluster."),
        (board.q > free, False, f"{{job}} is too wide for the {count(free, 'free machine')}."),
        (earlier, False, f"{{job}} {misfit}."),
        (
            board.q == q,
            True,
            f"Right: {{job}} ties with {name}. Among equals ptsched takes the longest, then the "
            "first in the table.",
        ),
        (board.q < q, False, "A wider job than {job} fits here, and the widest goes first."),
    ]
    answers, open_ = [], board.places == WAITING
    for applies, right, text in verdicts:
        if (jobs := open_ & applies).any():
            answers.append(Answer(np.flatnonzero(jobs).tolist(), right, text))
            open_ = open_ & ~applies
    return _question(event, board), answers


def _question(event: Event, board: Board) -> str:
    where = place_name(place_of(event))
    if event.reason == "fill":
        return "Which job is next to be placed beside the big ones, just below τ?"
    if "free" not in event.facts:
        return f"Which job goes on {where} next?"
    free = count(event.facts["free"], "free machine")
    return f"At time {board.time(event.starts[0])}, {where} has {free}. Which job starts there?"
