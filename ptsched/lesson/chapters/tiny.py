"""Many tiny jobs: the solver's steps from the two parts to the finished schedule."""

from functools import partial

from ptsched.charts.scene import Axis, Mark, Panel
from ptsched.instance import Instance
from ptsched.lesson.drawing import side_by_side, unnamed
from ptsched.lesson.figures import Chapter, Figure, Moment, Slider, View
from ptsched.player.machines import Spot, layouts
from ptsched.samples import samples
from ptsched.steps import narrate
from ptsched.steps.step import SIGMA, SIGMA1, SIGMA2
from ptsched.web.parts import Block, floor, job_boxes

# The step of the walkthrough that each stage shows, and what is said about it.
STAGES = (
    ("sort-fill", "σ1 keeps only the [big] jobs, and the fill joins σ2. Both narrow upward."),
    ("fronts", "The [tiny] jobs fill both from the bottom, as far as they last."),
    ("turn", "σ2 is turned upside down, so that its thin end points down."),
    ("top", "σ2 is put on top of σ1. The makespan is {height}."),
    ("sink", "σ2 sinks until it meets σ1. The makespan is {height}."),
)


def chapter() -> Chapter:
    instance = samples()["many-tiny"].instance
    result, steps = narrate(instance, "paper")
    after = dict(zip((step.name for step in steps), layouts(result, steps), strict=True))
    stage = Slider("stage", "Next step", range(len(STAGES)), 0, numbered=False)
    figure = Figure([stage], partial(_view, instance, after), legend=False)
    return Chapter("The tiny jobs", figure, Moment("σ2 is turned over", instance, "turn"))


def _blocks(instance: Instance, spots: list[Spot], places: tuple[int, ...]) -> list[Block]:
    starts = [float(spot.start * instance.grid.tick) for spot in spots]
    return [
        Block(job, starts[job], starts[job] + float(instance.grid[job]), spot.ranges)
        for job, spot in enumerate(spots)
        if spot.place in places
    ]


def _view(instance: Instance, after: dict[str, list[Spot]], stage: int) -> View:
    step, caption = STAGES[stage]
    m, joined = instance.machines, _blocks(instance, after[step], (SIGMA,))
    top = max(block.end for block in _blocks(instance, after["top"], (SIGMA,))) + 1
    parts = {
        "σ2 on σ1" if joined else "σ1": _blocks(instance, after[step], (SIGMA, SIGMA1)),
        "" if joined else "σ2": _blocks(instance, after[step], (SIGMA2,)),
    }
    panels = []
    for title, blocks in parts.items():
        marks: list[Mark] = [floor(m, top), *unnamed(job_boxes(instance, blocks))]
        panels.append(Panel(Axis(title, 0, m, {}), marks if blocks else []))
    height = max((block.end for block in joined), default=0)
    scene = side_by_side(panels, top, "The two schedules, with many tiny jobs.")
    return View(scene, caption.format(height=f"{height:g}"))
