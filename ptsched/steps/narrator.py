"""Listens to a construction, and turns its events into steps."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from ptsched.algorithms.events import Event
from ptsched.instance import Instance
from ptsched.outcome import Zone
from ptsched.result import Result
from ptsched.steps import phases
from ptsched.steps.board import Board, place_of
from ptsched.steps.phases import ENTRIES
from ptsched.steps.proof import proof
from ptsched.steps.quiz import quiz
from ptsched.steps.sentences import sentence
from ptsched.steps.step import SIGMA, SIGMA1, SIGMA2, Attempt, Band, Marker, Picture, Step
from ptsched.steps.summaries import SUMMARIES, classes
from ptsched.times import MAX_TICKS

DETAILED_JOBS = 200
DETAILED_CLUSTERS = 24
_SAID_WITHOUT_JOBS = ("choose", "tiny-left", "partition", "lift-small", "sort-fill", "cut-pieces")


def is_detailed(instance: Instance) -> bool:
    """Whether single jobs get steps of their own."""
    return len(instance) <= DETAILED_JOBS and instance.clusters <= DETAILED_CLUSTERS


class Narrator:
    def __init__(self, instance: Instance) -> None:
        self._board = Board(instance)
        self._detailed = is_detailed(instance)
        self._steps: list[Step] = []
        self._phase = phases.CLASSIFY
        self._moved: list[int] = []  # since the last step
        self._cuts: list[Marker] = []
        self._add("measure", classes(self._board), 0, [])

    def hear(self, event: Event) -> None:
        if not event.jobs and event.reason not in _SAID_WITHOUT_JOBS:
            self._board.apply(event)
            return
        phase, line, detail = ENTRIES[event.reason]
        if phase is not self._phase:
            self._close_phase()
            self._phase = phase
        if detail and not self._detailed:
            self._apply(event)
            return
        for single in _one_by_one(event):
            single = self._board.with_fronts(single)
            question, answers = quiz(single, self._board) if detail else ("", ())
            self._apply(single)
            self._add(
                single.action,
                sentence(single, self._board),
                line,
                self._markers(single),
                detail,
                question=question,
                answers=answers,
                attempt=_attempt(single),
                aside=self._board.aside(single),
                spotlight=single.jobs[:DETAILED_JOBS] if single.action == "branch" else (),
            )

    def finish(self, result: Result) -> list[Step]:
        self._close_phase()
        self._phase = phases.PROOF if result.algorithm == "pts" else phases.MCS_PROOF
        if result.case == "greedy" or result.algorithm == "greedy":
            self._phase = self._phase._replace(source="§2.2")
        text, table = proof(result)
        self._add("measure", text, 0, [], table=table)
        bands = self._board.bands(SIGMA, result.outcome.zones) if result.algorithm == "pts" else []
        last = self._steps.pop()
        return [*self._steps, replace(last, picture=replace(last.picture, bands=bands))]

    def _apply(self, event: Event) -> None:
        self._board.apply(event)
        if event.action not in ("reject", "branch"):
            self._moved += event.jobs

    def _close_phase(self) -> None:
        if summary := SUMMARIES.get(self._phase):
            text = summary(self._board, self._bands(closing=True))
            self._add("measure", text, len(self._phase.code) - 1, self._markers(None))

    def _add(
        self,
        action: str,
        text: str,
        line: int,
        markers: list[Marker],
        detail: bool = False,
        **extras: Any,
    ) -> None:
        board, jobs = self._board, np.unique(np.array(self._moved, dtype=np.int64))
        self._moved = []
        picture = Picture(
            board.instance.grid.tick,
            jobs,
            board.places[jobs],
            board.starts[jobs],
            self._phase,
            line,
            markers,
            [] if detail else self._bands(closing=action == "measure"),
            branch=board.branch,
            test=board.test,
            **extras,
        )
        self._steps.append(Step(self._phase.title, action, text, detail, picture))

    def _bands(self, closing: bool) -> list[Band]:
        """The sparse intervals of the partial schedules, named once their names are settled."""
        board, phase = self._board, self._phase
        if phase in (phases.BIG, phases.CUT):
            return []
        first = [Zone("I1", MAX_TICKS)]
        if board.cut is not None:
            first = [Zone("I1B", board.cut), Zone("I1T", MAX_TICKS)]
        second = [Zone("I2", MAX_TICKS)] if board.branch.startswith(("stacked", "many")) else []
        if phase is phases.COMBINE or (closing and phase in (phases.SMALL, phases.COLLAPSE)):
            last_start = int(board.starts[board.jobs_in(SIGMA2)].max(initial=0))
            second = [Zone("I2", last_start), Zone("I3", MAX_TICKS)]
        return board.bands(SIGMA1, first) + board.bands(SIGMA2, second) + board.bands(SIGMA)

    def _markers(self, event: Event | None) -> list[Marker]:
        board, facts = self._board, event.facts if event else {}
        markers = []
        if board.cut is not None and len(board.jobs_in(SIGMA1)):
            markers.append(Marker(SIGMA1, board.cut, "cut"))
        if self._phase is phases.FILL or (self._phase is phases.BIG and not event):
            markers.append(Marker(SIGMA1, board.tau, "τ"))
        if event and "deadline" in facts and facts["deadline"] != board.cut:
            markers.append(Marker(place_of(event), facts["deadline"], "limit"))
        if "front1" in facts:
            markers.append(Marker(SIGMA1, facts["front1"], "front"))
            markers.append(Marker(SIGMA2, facts["front2"], "front"))
        if facts.get("C"):
            markers += [Marker(SIGMA2, facts["s"], "s"), Marker(SIGMA2, facts["C"], "C")]
        if "line" in facts:
            markers.append(Marker(SIGMA, facts["line"], "h − pmax"))
        if "pieces" in facts:
            k, h = facts["pieces"], facts["height"]
            numbers = range(1, k) if k <= DETAILED_CLUSTERS else ()
            self._cuts = [Marker(SIGMA, Fraction(c * h, k), f"cut {c}") for c in numbers]
        return markers + (self._cuts if event else [])


def _one_by_one(event: Event) -> Iterator[Event]:
    """The solver stacks all big jobs in one move."""
    if event.reason != "stack-big":
        yield event
        return
    for job, start in zip(event.jobs, event.starts, strict=True):
        yield event._replace(jobs=[job], starts=[start])


def _attempt(event: Event) -> Attempt | None:
    if event.action != "reject":
        return None
    return Attempt(event.jobs[0], place_of(event), event.starts[0])
