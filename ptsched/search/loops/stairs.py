"""Stairs: what is left of a cluster when jobs start in order, each no earlier than the last.

From the `time` of a step on, `free` machines are free. Both rise from step to step, and the last
step is the one with all m. Every schedule can be rebuilt in this way without getting longer.
"""

from typing import Annotated, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ptsched.search.loops.jit import inner

STEP = np.dtype([("time", np.int64), ("free", np.int64)])
Stairs: TypeAlias = Annotated[NDArray[Any], STEP, 1]
StairsTable: TypeAlias = Annotated[NDArray[Any], STEP, 2]


@inner
def first_fit(stairs: Stairs, q: int) -> int:
    step = 0
    while stairs[step].free < q:
        step += 1
    return step


@inner
def place(stairs: Stairs, step: int, p: int, q: int, m: int, after: Stairs) -> int:
    """Start a job on `step`, and write what is left to `after`. Returns its last step."""
    end, free, count = stairs[step].time + p, 0, 0
    while free < m and stairs[step].time < end:
        free = stairs[step].free
        after[count].time, after[count].free = stairs[step].time, free - q
        step, count = step + 1, count + 1
    if free == m or stairs[step].time > end:
        after[count].time, after[count].free = end, free
        count += 1
    while free < m:
        free = stairs[step].free
        after[count].time, after[count].free = stairs[step].time, free
        step, count = step + 1, count + 1
    return count - 1


@inner
def overhang(stairs: Stairs, last: int, line: int) -> float:
    """The area of the stairs above a line. A float, since it only steers and can be huge."""
    area, step = 0.0, last
    while step >= 0 and stairs[step].time > line:
        below = stairs[step - 1].free if step else 0
        area += float(stairs[step].time - line) * (stairs[step].free - below)
        step -= 1
    return area
