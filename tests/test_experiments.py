"""The experiments, and the child processes that run long work."""

import time
from functools import partial

import pytest

from ptsched import InputError, generate, solve
from ptsched.background import AT_ONCE, Task, search
from ptsched.experiments import excess, hunt, quality, run_times
from ptsched.generate import Recipe


def wait_for(condition):
    deadline = time.monotonic() + 100
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_run_times_cover_each_size_and_seed():
    assert [t[:2] for t in run_times([10, 20], 2)] == [(10, 0), (20, 0), (10, 1), (20, 1)]


def test_a_trial_can_be_made_again_from_its_seed():
    for trials in quality(Recipe("mix", clusters=4, seed=5), 3):
        for trial in trials:
            result = solve(generate("mix", clusters=4, seed=trial.seed), trial.algorithm, 0)
            assert (result.makespan, result.lower_bound) == (trial.makespan, trial.lower_bound)


def test_the_hunt_climbs_and_its_figures_are_true():
    attempts = zip(range(1000), hunt(6, 60, 100, 0), strict=False)
    catches = [catch for _, catch in attempts if catch]
    scores = [excess(solve(catch.instance)) for catch in catches]
    assert scores == [catch.excess for catch in catches] == sorted(set(scores))
    assert len(scores) > 1


def test_searches_are_limited_in_number_and_keep_their_best_when_stopped():
    instance = generate("perfect", 900, 5000, pmax=5000)
    work = partial(search, instance, "best", 100, 0)
    tasks = [Task(work, 100) for _ in range(AT_ONCE)]
    with pytest.raises(InputError, match="already running"):
        Task(work, 100)
    wait_for(lambda: all(len(task.findings) > 1 for task in tasks))
    for task in tasks:
        task.stop()
    wait_for(lambda: not any(task.running for task in tasks))
    assert all(task.findings[-1].makespan < solve(instance).makespan for task in tasks)


def test_a_refusal_in_the_child_comes_back_as_a_message():
    task = Task(partial(search, generate(jobs=2000), "exact", 1, 0), 1)
    wait_for(lambda: not task.running)
    assert "Use best" in task.error
