"""The jobs in each panel at each step: one by one, or for a large instance as usage by class."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from ptsched.allocation import allocate
from ptsched.charts import jobs as draw
from ptsched.charts.colouring import class_names
from ptsched.charts.scene import CLASS_COLOURS, Boxes, Curve, Mark
from ptsched.charts.view import Floats
from ptsched.instance import CLASSES, Instance
from ptsched.player.machines import Spot, layouts
from ptsched.player.room import Room, replay
from ptsched.result import Result
from ptsched.schedule import Schedule
from ptsched.steps.step import SIGMA, WAITING, Step
from ptsched.times import Ints
from ptsched.web import parts
from ptsched.web.parts import Block

_SLICES = 120  # of time, in the outline of a large instance
_MOST_OUTLINED = 3  # in a proof, where the other jobs fade anyway


class Content(NamedTuple):
    marks: list[Mark]
    width: float  # in machines


Contents: TypeAlias = dict[int, Content]  # by place


class Rectangles:
    """`scale` is the length of a tick on the axis."""

    def __init__(self, result: Result, scale: float) -> None:
        self.result, self.instance, self.scale = result, result.instance, scale
        self.p: list[int] = self.instance.grid.ticks.tolist()

    def at_each(self, steps: Sequence[Step], rooms: Sequence[Room]) -> Iterator[Contents]:
        states = [[Spot(WAITING, 0, [])] * len(self.p), *layouts(self.result, steps)]
        for step, room, (before, after) in zip(steps, rooms, pairwise(states), strict=True):
            yield self._contents(step, room, before, after)

    def _contents(self, step: Step, room: Room, before: list[Spot], after: list[Spot]) -> Contents:
        instance, picture = self.instance, step.picture
        top, per_time = room.height * self.scale, self.scale / float(instance.grid.tick)
        columns, width = parts.in_columns(instance, room.waiting.tolist(), top, per_time)
        pool = {block.job: block for block in columns}

        def blocks(jobs: Iterable[int], state: list[Spot], place: int) -> list[Block]:
            own = [job for job in jobs if state[job].place == place]
            return [pool[job] if place == WAITING else self._block(job, state[job]) for job in own]

        everyone = range(len(instance))
        moved = [job for job in picture.jobs.tolist() if before[job] != after[job]]
        marked, faded = {*moved, *picture.spotlight}, set(picture.aside)
        if step.phase == "Proof" and picture.spotlight:
            faded = set(everyone) - marked
            marked = marked if len(marked) <= _MOST_OUTLINED else set()
        elif picture.attempt:
            marked.add(picture.attempt.job)

        contents = {}
        for place in room.places:
            marks = parts.job_boxes(instance, blocks(everyone, after, place), faded)
            if stressed := blocks(sorted(marked), after, place):
                marks.append(parts.outlined(stressed))
            if left := blocks(moved, before, place):
                marks.append(parts.dashed(left, parts.GREY))
            if _recalls_source(step, place):
                marks += self._source(faded or everyone)
            contents[place] = Content(marks, width if place == WAITING else instance.machines)
        return contents

    def _block(self, job: int, spot: Spot) -> Block:
        end = spot.start + self.p[job]
        return Block(job, spot.start * self.scale, end * self.scale, spot.ranges)

    def _source(self, faded: Collection[int]) -> list[Mark]:
        """Without ids, since the jobs themselves are in their clusters by now."""
        marks = parts.job_boxes(self.instance, self._source_blocks, faded)
        return [replace(mark, ids=()) for mark in marks if isinstance(mark, Boxes)]

    @cached_property
    def _source_blocks(self) -> list[Block]:
        schedule = _source(self.result)
        machines = allocate(schedule)
        starts = enumerate(schedule.starts.tolist())
        return [self._block(job, Spot(SIGMA, start, machines.ranges(job))) for job, start in starts]


def _recalls_source(step: Step, place: int) -> bool:
    """The proof for clusters looks back at the schedule that they were cut from."""
    return place == SIGMA and step.phase == "Proof" and step.picture.phase.view == "clusters"


def _source(result: Result) -> Schedule:
    assert result.outcome.cutting is not None
    return result.outcome.cutting.source.schedule


def outlines(
    result: Result, steps: Sequence[Step], rooms: Sequence[Room], scale: float
) -> Iterator[Contents]:
    instance = result.instance
    for step, room, (places, starts) in zip(steps, rooms, replay(instance, steps), strict=True):
        edges = np.linspace(0, room.height * scale, _SLICES + 1)
        contents = {}
        for place in room.places:
            jobs, when = np.flatnonzero(places == place), None if place == WAITING else starts
            if _recalls_source(step, place):
                jobs, when = np.arange(len(instance)), _source(result).starts
            usage = _usage_by_class(instance, jobs, when, room)
            width = float(usage.sum(axis=0).max()) if place == WAITING else instance.machines
            contents[place] = Content(_stacked(instance, usage, edges), width)
        yield contents


def _usage_by_class(instance: Instance, jobs: Ints, starts: Ints | None, room: Room) -> Floats:
    """The mean usage, with a row for each class and a column for each slice of time.

    Jobs without starts are spread evenly. Summing into slices needs no sort, which a million
    jobs could not afford at every step.
    """
    p, q, classes = instance.grid.ticks[jobs], instance.widths[jobs], instance.classes[jobs]
    if starts is None:
        widths = np.bincount(classes, p / room.height * q, len(CLASSES))
        return np.repeat(widths[:, None], _SLICES, axis=1).astype(float)
    columns = _SLICES + 2
    changes = np.zeros(len(CLASSES) * columns)
    for ticks, change in ((starts[jobs], q), (starts[jobs] + p, -q)):
        # A change inside a slice counts there for the rest of the slice, and in full afterwards.
        position = ticks * (_SLICES / room.height)
        column = position.astype(np.int64)
        cell, later = classes.astype(np.int64) * columns + column, change * (position - column)
        changes += np.bincount(cell, change - later, len(changes))
        changes += np.bincount(cell + 1, later, len(changes))
    return changes.reshape(len(CLASSES), columns).cumsum(axis=1)[:, :_SLICES]


def _stacked(instance: Instance, usage: Floats, edges: Floats) -> list[Mark]:
    names = class_names(instance.machines)
    marks: list[Mark] = []
    below = np.zeros(_SLICES)
    for kind in reversed(range(len(CLASSES))):
        above = below + usage[kind].round(2)
        if (above > below).any():
            outline = draw.staircase(below, edges) + draw.staircase(above, edges)[::-1]
            marks.append(Curve(outline, CLASS_COLOURS[kind], names[kind], "area"))
        below = above
    return marks
