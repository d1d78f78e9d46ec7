"""best and exact."""

import time

import pytest
from cases import random_instance, sample
from oracle import assert_feasible, optimum

from ptsched import InputError, generate, solve
from ptsched.algorithms.options import Options
from ptsched.search.configuration_lp import configuration_lp
from ptsched.search.cp_sat import CpSat
from ptsched.search.incumbent import Incumbent
from ptsched.solve import run

AMPLE = 120  # seconds. These searches end by themselves, long before.


def incumbent_for(instance):
    incumbent = Incumbent(instance, Options(AMPLE))
    incumbent.offer(solve(instance, "mcs1").schedule)
    return incumbent


@pytest.mark.parametrize(
    ("name", "best"), [("stacked", 37), ("no-tiny", 46), ("few-tiny", 39), ("many-tiny", 37)]
)
def test_exact_proves_the_samples(name, best):
    result = solve(sample(name), "exact", AMPLE)
    assert (result.makespan, result.lower_bound, result.optimal) == (best, best, True)


def test_exact_agrees_with_brute_force():
    for seed in range(200):
        instance = random_instance(seed, 7, 1 + seed % 3)
        result = solve(instance, "exact", AMPLE)
        assert (result.makespan, result.optimal) == (optimum(instance), True), seed


def test_cp_sat_alone_agrees_with_brute_force():
    for seed in range(60):
        incumbent = incumbent_for(random_instance(seed, 6, 1 + seed % 3))
        with CpSat(incumbent, workers=2) as solver:
            while not solver.finished:
                time.sleep(0.005)
        assert incumbent.height == incumbent.bound
        assert incumbent.schedule.makespan == optimum(incumbent.instance), seed


@pytest.mark.parametrize(("name", "bound"), [("no-tiny", 46), ("few-tiny", 39)])
def test_the_configuration_lp_raises_the_bound(name, bound):
    incumbent = incumbent_for(sample(name))
    configuration_lp(incumbent, AMPLE)
    assert incumbent.bound == bound


@pytest.mark.parametrize("m", [24, 10**6 + 3])
def test_the_configuration_lp_never_passes_a_known_optimum(m):
    for seed in range(30):
        instance = generate("perfect", 5 + 7 * seed, m, 1 + seed % 3, seed=seed, pmax=50)
        incumbent = incumbent_for(instance)
        incumbent.bound = 0
        configuration_lp(incumbent, 0.1)
        assert incumbent.schedule.time(incumbent.bound) <= 50


def test_best_is_never_longer_than_the_paper_and_its_rules_repeat():
    for seed in range(200):
        instance = random_instance(seed, 40, 1 + seed % 5)
        best, paper = solve(instance, "best", 0), solve(instance)
        assert best.makespan <= min(paper.makespan, solve(instance, "greedy").makespan)
        assert best.guarantee == paper.guarantee
        assert best.to_frame().equals(solve(instance, "best", 0, seed=seed).to_frame())


@pytest.mark.parametrize("N", [1, 3])
@pytest.mark.parametrize("kind", ["uniform", "cluster"])
def test_searches_on_more_jobs_than_ever_move(kind, N):
    assert_feasible(solve(generate(kind, 700, 20, N, seed=N), "best", 0.5))


def test_progress_closes_in_and_a_stop_keeps_the_best():
    instance, heard = generate("perfect", 300, 500, pmax=500), []
    options = Options(AMPLE, on_progress=heard.append, should_stop=lambda: len(heard) >= 4)
    result = run(instance, "best", options)
    makespans = [progress.makespan for progress in heard]
    assert makespans == sorted(makespans, reverse=True)
    assert result.makespan == makespans[-1] < makespans[0]


def test_ctrl_c_returns_the_best_so_far():
    instance, heard = generate("perfect", 300, 500, pmax=500), []

    def interrupt():
        if len(heard) >= 2:
            raise KeyboardInterrupt

    result = run(instance, "best", Options(AMPLE, on_progress=heard.append, should_stop=interrupt))
    assert result.makespan == heard[-1].makespan
    assert "interrupted" in result.notices[0]


def test_exact_points_to_best_when_there_are_too_many_jobs():
    with pytest.raises(InputError, match="Use best"):
        solve(generate(jobs=1001), "exact")
