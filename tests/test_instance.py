"""What an instance takes, and what it refuses."""

import pickle
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from ptsched import InputError, Instance, solve
from ptsched.instance import Recorded


@pytest.mark.parametrize(
    "times",
    [
        [0.1, 2.5],
        np.array([0.1, 2.5]),
        np.array([0.1, 2.5], dtype=np.float32),
        pd.Series([0.1, 2.5], index=[7, 3]),
        ["0.1", "5/2"],
        (Decimal("0.1"), Fraction(5, 2)),
        [timedelta(milliseconds=100), timedelta(seconds=2.5)],
        pd.to_timedelta(pd.Series([100, 2500]), unit="ms"),
    ],
)
def test_times_are_exact_however_they_come(times):
    instance = Instance(times, pd.Series([4, 1]), 8)
    assert instance.processing_times == [Fraction(1, 10), Fraction(5, 2)]


def test_no_float_decides_a_tie():
    result = solve(Instance([0.1, 0.2, 0.3], [1, 1, 1], 2), "greedy")
    assert (result.makespan, result.optimal) == (Fraction(3, 10), True)


def test_classes_change_exactly_at_the_borders():
    table = solve(Instance([1] * 6, [3, 4, 5, 6, 7, 12], 12)).to_frame()
    assert list(table["class"]) == ["tiny", "small", "medium", "medium", "big", "big"]


def test_an_instance_does_not_follow_its_arrays():
    widths = np.array([1, 2])
    instance = Instance(widths, widths, 2)
    widths[0] = 9
    assert instance == Instance([1, 2], [1, 2], 2)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([], [], 4), "no jobs"),
        (([1, 0], [1, 1], 4), "job 2: the time '0' is not above 0"),
        (([float("nan")], [1], 4), "not a finite number"),
        (([None], [1], 4), "not a number"),
        (([True], [1], 4), "not a number"),
        ((["1e999999999"], [1], 4), "digits"),
        (([1], [5], 4), "more than the 4 machines"),
        (([1], [1.5], 4), "not a whole number"),
        (([1, 2], [1], 4), "2 processing times but 1 widths"),
        (("12", [1, 1], 4), "must be a list"),
        ((np.ones((2, 2)), [1, 1], 4), "one dimension"),
        (([1], [1], 0), "number of machines"),
        (([1], [1], 10**13), "number of machines"),
        (([1], [1], 4, 0), "number of clusters"),
        (([1], [1], 4, 1, ["a", "b"]), "2 names"),
    ],
)
def test_bad_input_names_the_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Instance(*arguments)


def logged(owners=("ann", "ben", "ann"), starts=(0, 5, 9)):
    recorded = Recorded(np.array(starts), datetime(2026, 3, 2))
    return Instance([3, "1/2", 4], [1, 2, 3], 4, columns={"owner": owners}, recorded=recorded)


def test_other_columns_and_recorded_starts_stay_with_the_jobs():
    instance = pickle.loads(pickle.dumps(logged().on(8, 2))).only([2, 1])
    assert instance == Instance([4, "1/2"], [3, 2], 8, 2, ["J3", "J2"])
    assert instance.columns == {"owner": ["ann", "ben"]}
    assert instance.recorded.starts.tolist() == [9, 5]
    assert instance.recorded.origin == datetime(2026, 3, 2)


def test_other_columns_change_the_key_but_not_equality():
    bare = Instance([3, "1/2", 4], [1, 2, 3], 4)
    instances = [bare, logged(), logged(owners="abc"), logged(starts=(0, 5, 8))]
    assert len(set(instances)) == 1
    assert len({instance.key for instance in instances}) == 4
    assert logged().key == logged().key
