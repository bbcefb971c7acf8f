from itertools import permutations

import numpy as np
import pytest

from jsscore import Instance
from jsscore.core.schedule.balance import balanced
from jsscore.model.instance import flat_of
from jsscore.search.problem import Problem
from oracles import DEFAULT, square_shop


def reordered(shop, order, softness=1.0):
    return balanced(Problem(shop, DEFAULT).shop, np.array(order, np.int32), 1, softness, 0)


def by_work(shop):
    return np.argsort([sum(time for _, time in route) for route in shop.jobs]).tolist()


def open_shop_flow(shop, order):
    """If each job ended when the busiest machine had done it and all jobs before it."""
    loads = [[dict(shop.jobs[job]).get(m, 0) for m in range(shop.n_machines)] for job in order]
    return np.cumsum(loads, axis=0).max(axis=1).sum()


def test_one_machine_takes_the_shortest_first():
    shop = Instance([[(0, time)] for time in (7, 2, 9, 4)])
    assert reordered(shop, range(4)) == [1, 3, 0, 2]


def test_jobs_for_two_machines_take_turns():
    shop = Instance([[(machine, 10 + 3 * machine + k)] for machine in (0, 1) for k in range(3)])
    best = min(open_shop_flow(shop, order) for order in permutations(range(6)))
    assert open_shop_flow(shop, reordered(shop, range(6))) == best < open_shop_flow(shop, range(6))


@pytest.mark.parametrize("jobs", [40, 300])
def test_many_jobs_end_sooner_than_by_their_work(jobs):
    for seed in range(3):
        shop = square_shop(seed, jobs, 6)
        order = reordered(shop, by_work(shop), softness=flat_of(shop).mean_duration)
        assert sorted(order) == list(range(jobs))
        assert open_shop_flow(shop, order) < open_shop_flow(shop, by_work(shop))


@pytest.mark.parametrize("order", [[0, 1], [0, 1, 1], [0, 1, 3], [-1, 0, 1]])
def test_an_order_must_hold_each_job_once(order):
    with pytest.raises(ValueError, match="each job once"):
        reordered(square_shop(1, 3, 2), order)
