"""One step of a story as a scene, for a figure in slides."""

from typing import Any, TypeAlias

from ptsched.charts.scene import Axis, Boxes, Curve, Mark, Note, Panel, Scene
from ptsched.player.story import Story
from ptsched.steps.step import WAITING

_Step: TypeAlias = dict[str, Any]
_Spots: TypeAlias = dict[int, tuple[int, float, list[tuple[float, float]]]]  # place, start, ranges


def still(story: Story, number: int) -> Scene:
    """Steps count from 0."""
    step, spots, axis = story["steps"][number], _spots(story, number), story["axis"]
    panels = []
    for place, title in step["panels"]:
        if title and ((jobs := _jobs(story, step, spots, place)) or place != WAITING):
            panels.append(_panel(story, step, place, title, jobs))
    return Scene(panels, Axis(axis["title"], 0, axis["top"]), step["text"], gap=0.02)


def _spots(story: Story, number: int) -> _Spots:
    """Where each job is after this step."""
    first: _Spots = {
        j: (WAITING, job["waits"][1], [(job["waits"][0], job["waits"][0] + job["q"])])
        for j, job in enumerate(story["jobs"])
    }
    spots = dict(first)
    for earlier in story["steps"][: number + 1]:
        for j, place, start, ranges in earlier["moves"]:
            spots[j] = first[j] if place == WAITING else (place, start, ranges)
    return spots


def _jobs(story: Story, step: _Step, spots: _Spots, place: int) -> list[Mark]:
    marks: list[Mark] = []
    for j, (where, start, ranges) in spots.items():
        if where == place:
            job = story["jobs"][j]
            kind, labels = story["classes"][job["class"]], [job["name"]] * len(ranges)
            corners = [(left, right, start, start + job["p"]) for left, right in ranges]
            marks.append(Boxes(corners, kind["fill"], kind["name"], labels=labels))
            if step["detail"] and j in step["focus"]:
                marks.append(Boxes(corners, "ink", job["name"], "outline"))
    if step["attempt"] and step["attempt"][1] == place:
        job, start = story["jobs"][step["attempt"][0]], step["attempt"][2]
        tried = [(0, job["q"], start, start + job["p"])]
        marks.append(Boxes(tried, "sparse", f"{job['name']} does not fit", "outline"))
    return marks


def _panel(story: Story, step: _Step, place: int, title: str, jobs: list[Mark]) -> Panel:
    width, top = story["pool"] if place == WAITING else story["machines"], story["axis"]["top"]
    bands = [(a, b, label) for where, a, b, label in step["bands"] if where == place]
    areas = [Curve(xy, c, style="area") for where, c, xy in step["areas"] if where == place]
    margin = width / 5 if any(label for *_, label in bands) else 0
    marks: list[Mark] = [
        Boxes([(0, width, a, b) for a, b, _ in bands], "sparse", style="band"),
        *areas,
        *jobs,
        *(Note(label, -margin / 2, (a + b) / 2, "sparse") for a, b, label in bands if label),
    ]
    for where, y, label in step["markers"]:
        if where == place:
            marks.append(Curve([(0, y), (width, y)], "ink", style="dash"))
            marks.append(Note(label, width, y, side="above left"))
    ticks = {}
    if any(area.colour == "sparse" for area in areas):
        ticks = {0.75 * width: "¾"}  # the line that a deficit is measured against
        marks.append(Curve([(0.75 * width, 0), (0.75 * width, top)], "ink", style="dash"))
    return Panel(Axis(title, -margin, width, ticks), marks, width + margin)
