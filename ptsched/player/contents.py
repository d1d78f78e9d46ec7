"""The jobs in each panel at each step: one by one, or for a large instance as usage by class."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from ptsched.charts import jobs as draw
from ptsched.charts.colouring import class_names
from ptsched.charts.scene import CLASS_COLOURS, Curve, Mark
from ptsched.charts.view import Floats
from ptsched.instance import CLASSES, Instance
from ptsched.player.machines import Spot, layouts
from ptsched.player.room import Room, replay
from ptsched.result import Result
from ptsched.steps.step import WAITING, Step
from ptsched.times import Ints
from ptsched.web import parts
from ptsched.web.parts import Block

_SLICES = 120  # of time, in the outline of a large instance


class Content(NamedTuple):
    marks: list[Mark]
    width: float  # in machines


Contents: TypeAlias = dict[int, Content]  # by place


def rectangles(
    result: Result, steps: Sequence[Step], rooms: Sequence[Room], scale: float
) -> Iterator[Contents]:
    """`scale` is the length of a tick on the axis."""
    instance = result.instance
    p, everyone = instance.grid.ticks.tolist(), range(len(instance))
    per_time = scale / float(instance.grid.tick)
    states = [[Spot(WAITING, 0, [])] * len(instance), *layouts(result, steps)]
    for step, room, (before, after) in zip(steps, rooms, pairwise(states), strict=True):
        waiting = room.waiting.tolist()
        columns, width = parts.in_columns(instance, waiting, room.height * scale, per_time)
        pool = {block.job: block for block in columns}

        def block(job: int, spot: Spot, pool: dict[int, Block] = pool) -> Block:
            if spot.place == WAITING:
                return pool[job]
            return Block(job, spot.start * scale, (spot.start + p[job]) * scale, spot.ranges)

        picture = step.picture
        moved = {j for j in picture.jobs.tolist() if before[j] != after[j]}
        marked, faded = moved | set(picture.spotlight), set(picture.aside)
        if step.phase == "Proof" and picture.spotlight:
            faded = set(everyone) - marked
        elif picture.attempt:
            marked.add(picture.attempt.job)
        contents = {}
        for place in room.places:
            own = [block(j, after[j]) for j in everyone if after[j].place == place]
            marks = parts.job_boxes(instance, own, faded)
            if stressed := [each for each in own if each.job in marked]:
                marks.append(parts.outlined(stressed))
            if left := [block(j, before[j]) for j in sorted(moved) if before[j].place == place]:
                marks.append(parts.dashed(left, parts.GREY))
            contents[place] = Content(marks, width if place == WAITING else instance.machines)
        yield contents


def outlines(
    instance: Instance, steps: Sequence[Step], rooms: Sequence[Room], scale: float
) -> Iterator[Contents]:
    for room, (places, starts) in zip(rooms, replay(instance, steps), strict=True):
        edges = np.linspace(0, room.height * scale, _SLICES + 1)
        contents = {}
        for place in room.places:
            jobs = np.flatnonzero(places == place)
            usage = _usage_by_class(instance, jobs, None if place == WAITING else starts, room)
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
