import numpy as np
import pytest

import jsscore
from fronts import faults
from jsscore import Instance, solve
from jsscore.model.instance import flat_of
from jsscore.search.fast.parameters import CriticalPathParameters, Parameters, tuned
from jsscore.search.problem import Problem
from jsscore.search.simd import AVAILABLE
from oracles import (
    DEFAULT,
    FT06_FRONT,
    PAIRS,
    brute_force,
    front_totals,
    mean,
    random_shop,
    square_shop,
)


def test_ft06_gives_its_proven_front(ft06_result):
    assert front_totals(ft06_result) == FT06_FRONT
    shop = ft06_result.instance
    assert ft06_result.values.tolist() == [[span, mean(flow, shop)] for span, flow in FT06_FRONT]


def test_la02_reaches_the_papers_point():
    makespan, flow = solve(jsscore.load("la02"), seed=1).values[0]
    assert makespan == 655
    assert flow <= 494.3


@pytest.mark.parametrize("longest", [2, 9, 10**5, 10**16])
def test_small_fronts_equal_brute_force(longest):
    for seed in range(25):
        shop = random_shop(seed, jobs=3 + seed % 2, longest=longest, dated=seed % 3 == 0)
        assert front_totals(solve(shop, seed=seed, evaluations=20_000)) == brute_force(shop), seed


@pytest.mark.parametrize("objectives", PAIRS, ids="+".join)
def test_every_objective_pair_equals_brute_force(objectives):
    for seed in range(6):
        shop, pair = random_shop(seed, jobs=4), objectives[:: 1 if seed % 2 else -1]
        result = solve(shop, objectives=pair, seed=seed, evaluations=20_000)
        assert front_totals(result) == brute_force(shop, pair), seed


@pytest.mark.parametrize("seed", [0, 2])
def test_a_7x7_gets_its_whole_front(seed):
    shop = square_shop(seed, 7, 7)
    proof = solve(shop, method="exact", seed=1, evaluations=1)
    assert proof.proven
    assert front_totals(solve(shop, seed=seed)) == front_totals(proof)


@pytest.mark.parametrize("method", ["fast", "paper"])
def test_every_schedule_passes_the_checker(method):
    for seed, objectives in enumerate(PAIRS):
        shop = random_shop(seed, jobs=12, machines=5, steps=8, longest=10 ** (seed % 13))
        result = solve(shop, method=method, objectives=objectives, seed=seed, evaluations=30_000)
        assert faults(shop, objectives, result.front) == []


@pytest.mark.parametrize(
    "jobs", [[[(0, 5)]], [[(0, 0)], [(0, 0)]], [[(0, 1), (1, 2), (0, 3)]], [[(0, 2)], [(9999, 3)]]]
)
@pytest.mark.parametrize("budget", [{}, {"evaluations": 10**4}, {"time_limit": 0.01}])
@pytest.mark.parametrize("method", ["fast", "paper", "exact"])
def test_shops_without_a_choice(jobs, budget, method):
    shop = Instance(jobs)
    assert front_totals(solve(shop, method=method, **budget)) == brute_force(shop)


def test_total_work_beyond_16_bits_with_schedules_within():
    shop = jsscore.load("ta71")
    result = solve(shop, seed=1, evaluations=30_000)
    assert result.values[0, 0] < 2**14 < 2**16 < flat_of(shop).horizon
    assert jsscore.check(shop, result.front[0]) == []


@pytest.mark.parametrize(
    "shop",
    [jsscore.load("la21"), random_shop(1, 15, 4, 9, 500), random_shop(2, 15, 4, 9, 10**11)],
    ids=["16 bits", "16 and 32 bits", "64 bits"],
)
def test_seed_and_budget_fix_the_schedules(shop, monkeypatch):
    first = solve(shop, seed=3, evaluations=300_000, threads=1)
    assert first.evaluations == 300_000
    for threads, path in enumerate(AVAILABLE, 2):
        monkeypatch.setenv("JSSCORE_SIMD", path)
        again = solve(shop, seed=3, evaluations=300_000, threads=threads, time_limit=10**4)
        assert (again.simd, again.evaluations) == (path, first.evaluations)
        assert again.front == first.front
    assert solve(shop, seed=4, evaluations=300_000).front != first.front


@pytest.mark.parametrize("seed", range(1, 5))
def test_one_rule_for_each_pool_beats_the_textbook_rules_at_both_ends(seed):
    shop = square_shop(1, 300, 50)
    problem = Problem(shop, DEFAULT)
    textbook = [problem.schedule(problem.by_rule(rule)).values for rule in ("lpt", "spt", "mwkr")]
    opened = solve(shop, seed=seed, evaluations=9).values
    assert (opened.min(axis=0) < np.min(textbook, axis=0)).all()


def test_a_large_shop_repeats_and_passes_the_checker():
    shop = square_shop(2, 300, 50)
    one, two = (solve(shop, seed=1, evaluations=8000, threads=n).front for n in (1, 2))
    assert one == two
    assert faults(shop, ("makespan", "mean_flow_time"), one) == []


@pytest.mark.parametrize("budget", [1, 2, 5, 33, 1000])
@pytest.mark.parametrize("method", ["fast", "paper"])
def test_a_small_budget_is_kept_exactly(budget, method):
    result = solve(jsscore.load("ft10"), method=method, evaluations=budget)
    assert result.evaluations == budget
    assert result.front


def test_tuned_parameters_reach_the_core_and_are_then_forgotten():
    def front():
        return solve(jsscore.load("la21"), seed=1, evaluations=100_000).front

    usual = front()
    with tuned(Parameters()):
        assert front() == usual
    with tuned(Parameters(critical_path=CriticalPathParameters(tenure=(30, 40)))):
        assert front() != usual
    assert front() == usual
