"""Beat the algorithm: the jobs in a player's order, each at its earliest fit."""

from collections.abc import Sequence

import numpy as np

from ptsched.instance import Instance
from ptsched.result import Result
from ptsched.schedule import Profile
from ptsched.verify import verify


def earliest_fit(instance: Instance, order: Sequence[int]) -> Result:
    """A checked schedule of the jobs in `order`, on one cluster. Later jobs may fill gaps."""
    jobs = np.array(order)
    p, q = instance.grid.ticks[jobs], instance.widths[jobs]
    starts = np.zeros_like(p)
    for k in range(1, len(jobs)):
        times, usage = Profile.of(starts[:k], starts[:k] + p[:k], q[:k])
        for step in np.flatnonzero(usage + q[k] > instance.machines).tolist():
            if times[step] < starts[k] + p[k]:
                starts[k] = times[step + 1]
    lengths, names = [instance.grid[j] for j in order], [instance.names[j] for j in order]
    part = Instance(lengths, q, instance.machines, names=names, unit=instance.unit)
    return verify(part, [start * instance.grid.tick for start in starts.tolist()], [1] * len(order))
