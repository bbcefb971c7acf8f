import pytest

from jsscore import Instance, check
from jsscore.model.checker import check_front

SHOP = Instance([[(0, 4), (1, 2)], [(0, 0)], [(0, 1)]], release_dates=[0, 0, 2])


@pytest.mark.parametrize("zero_start", [0, 4, 5, 99])
def test_valid_schedules_pass(zero_start):
    assert check(SHOP, [[0, 4], [zero_start], [4]]) == []


@pytest.mark.parametrize(
    ("starts", "fault"),
    [
        ([[0, 3], [0], [4]], "before the previous operation ends at 4"),
        ([[2, 6], [0], [1]], "before the job is released at 2"),
        ([[0, 4], [0], [3]], 'job "2", operation 0 starts at 3'),
        ([[0, 4], [2], [4]], 'job "1", operation 0 starts at 2'),
        ([[0, 4], [0]], "each of the 3 jobs"),
        ([[0], [0], [4]], "must have 2 start times"),
        ([[0, float("nan")], [0], [4]], "not a finite number"),
        ([[0, "4"], [0], [4]], "not a finite number"),
        (None, "each of the 3 jobs"),
    ],
)
def test_each_broken_constraint_is_named(starts, fault):
    (found,) = check(SHOP, starts)
    assert fault in found


def test_an_overlap_is_seen_past_a_shorter_operation():
    assert len(check(SHOP, [[0, 4], [1], [2]])) == 2


def test_false_values_and_dominated_points_are_found():
    objectives = ("makespan", "mean_flow_time")
    good, idle = [[0, 4], [0], [4]], [[0, 7], [0], [4]]
    assert check_front(SHOP, objectives, [([6, 3.0], good)]) == []
    assert "given as 5 but is 6" in check_front(SHOP, objectives, [([5, 3.0], good)])[0]
    assert "no better" in check_front(SHOP, objectives, [([6, 3], good), ([9, 4], idle)])[0]
