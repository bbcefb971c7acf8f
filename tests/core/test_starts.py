import numpy as np
import pytest

from jsscore.core.schedule.starts import Starts
from jsscore.search.problem import Problem
from oracles import DEFAULT, non_delay_starts, square_shop


@pytest.mark.parametrize("seed", range(5))
def test_the_distance_sums_the_differences_of_starts(seed):
    shop = square_shop(seed, 6, 4)
    problem = Problem(shop, DEFAULT)
    one, other = (Starts(problem.shop, problem.by_rule(rule)) for rule in ("spt", "lpt"))
    shortest_first = non_delay_starts(shop, lambda job, step: shop.jobs[job][step][1])
    longest_first = non_delay_starts(shop, lambda job, step: -shop.jobs[job][step][1])
    expected = np.abs(np.subtract(shortest_first, longest_first)).sum()
    assert one.distance(other) == other.distance(one) == expected > 0
    assert one.distance(one) == 0


def test_schedules_of_different_shops_have_no_distance():
    problems = [Problem(square_shop(1, jobs, 3), DEFAULT) for jobs in (3, 4)]
    one, other = (Starts(problem.shop, problem.by_rule("spt")) for problem in problems)
    with pytest.raises(ValueError, match="different shops"):
        one.distance(other)
