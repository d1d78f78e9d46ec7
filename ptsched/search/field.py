"""Which methods take part in the race, and with what claim on the processors."""

from ptsched.search.annealing import annealing
from ptsched.search.configuration_lp import configuration_lp
from ptsched.search.exhaustion import close_the_gap, raise_the_bound
from ptsched.search.incumbent import Incumbent
from ptsched.search.race import Runner

_TINY_JOBS = 12  # up to here, a proof by exhaustion is quick
_FEW_JOBS = 30  # up to here, it stands a good chance
_MANY_JOBS = 1_000  # above this, it stands none


def field(incumbent: Incumbent, eager_to_prove: bool) -> list[Runner]:
    n, seed = len(incumbent.instance), incumbent.options.seed
    proving = eager_to_prove or n <= _FEW_JOBS
    runners = [Runner(configuration_lp(incumbent), 4), Runner(annealing(incumbent, 2 * seed), 2)]
    if _TINY_JOBS < n <= _FEW_JOBS:  # another order of the jobs often finds what the first does not
        runners.append(Runner(close_the_gap(incumbent, by_area=True), 1))
    if n <= _MANY_JOBS:
        runners.append(Runner(close_the_gap(incumbent), 5 if proving else 0.4))
    if _TINY_JOBS < n <= _MANY_JOBS:
        runners.append(Runner(raise_the_bound(incumbent), 1 if proving else 0.2))
    if not proving:
        runners.append(Runner(annealing(incumbent, 2 * seed + 1), 2))
    return runners
