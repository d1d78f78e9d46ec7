"""From one PTS schedule to several clusters, by cutting it (§4)."""

import numpy as np

from ptsched.algorithms.events import Event, Listener
from ptsched.instance import Instance
from ptsched.outcome import Cutting, Outcome
from ptsched.schedule import Schedule
from ptsched.times import Ints


def cut(
    instance: Instance, single: Outcome, k: int, listener: Listener | None, top_slice: bool = False
) -> tuple[Schedule, Cutting]:
    """Cut into k pieces of equal height. Each piece gets a cluster, and so do each two cuts.

    With `top_slice`, the jobs that end within pmax of the top first get a cluster of their own.
    """
    p, starts, ends = instance.grid.ticks, single.schedule.starts, single.schedule.ends
    line = single.schedule.height - int(p.max())
    on_top = ends > line if top_slice else np.zeros(len(p), dtype=bool)
    h = int(ends[~on_top].max(initial=0))

    # A whole tick is past the cut c·h/k above its floor, and short of it below its ceiling.
    floors = np.array([c * h // k for c in range(1, k + 1)], dtype=np.int64)
    ceilings = np.array([-(-c * h // k) for c in range(1, k)], dtype=np.int64)
    piece = np.searchsorted(ceilings, starts, side="right")
    crosses = (ends > floors[piece]) & ~on_top
    cutting = Cutting(single, k, h, np.flatnonzero(crosses), line if top_slice else None)

    clusters = np.where(on_top, cutting.first_spare, np.where(crosses, k + piece // 2, piece))
    lowest = np.full(instance.clusters, single.schedule.height)
    np.minimum.at(lowest, clusters, starts)
    moved = starts - lowest[clusters]

    # The jobs of one cut ran side by side. Those of the next start when the longest has ended.
    cuts = piece[crosses]
    longest = np.zeros(k, dtype=np.int64)
    np.maximum.at(longest, cuts, p[crosses])
    moved[crosses] = np.where(cuts % 2, longest[cuts - 1], 0)

    schedule = Schedule.of(instance, moved, clusters)
    if listener:
        _report(listener, schedule, cutting, piece)
    return schedule, cutting


def _report(listener: Listener, schedule: Schedule, cutting: Cutting, piece: Ints) -> None:
    def move(reason: str, cluster: int, jobs: Ints, **facts: int) -> None:
        starts = schedule.starts[jobs].tolist()
        listener(Event("shift", reason, cluster, jobs.tolist(), starts, facts))

    if cutting.top_slice is not None:
        spare = cutting.first_spare
        move("top-slice", spare, schedule.jobs_on(spare), line=cutting.top_slice)
    facts = {"pieces": cutting.pieces, "height": cutting.height}
    starts = cutting.source.schedule.starts[cutting.crossing].tolist()
    listener(Event("cut", "cut-pieces", "sigma", cutting.crossing.tolist(), starts, facts))
    for cluster, jobs in schedule.by_cluster():
        if cluster < cutting.pieces:
            move("piece", cluster, jobs)
        elif cluster < cutting.first_spare:
            for number in np.unique(piece[jobs]).tolist():
                move("cut-jobs", cluster, jobs[piece[jobs] == number], cut=number + 1)
