import pytest

from jsscore import Instance
from jsscore.search.problem import Problem
from oracles import DEFAULT, non_delay_starts, square_shop


@pytest.mark.parametrize("seed", range(10))
def test_dispatching_rules_match_a_plain_dispatcher(seed):
    shop = Instance(square_shop(seed, 7, 4).jobs, release_dates=range(0, 140, 20))
    problem = Problem(shop, DEFAULT)
    rules = {
        "lpt": lambda job, step: -shop.jobs[job][step][1],
        "spt": lambda job, step: shop.jobs[job][step][1],
        "mwkr": lambda job, step: -sum(time for _, time in shop.jobs[job][step:]),
    }
    for rule, urgency in rules.items():
        assert problem.schedule(problem.by_rule(rule)).starts == non_delay_starts(shop, urgency)
