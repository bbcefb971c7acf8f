"""Every method on shops with each feature, each two and all of them."""

import json
from itertools import islice

import pytest

import jsscore
from fronts import faults
from general_shops import (
    FEATURES,
    FORMAT_2,
    MEETINGS,
    MIXES,
    NAMES,
    PAIRS,
    GeneralShop,
    front_totals,
    tiny_shops,
)
from jsscore import Instance, Result, SettingsError, replan, solve
from jsscore.search.problem import Problem
from jsscore.search.simd import AVAILABLE

pytestmark = pytest.mark.filterwarnings("ignore:left out")  # options that never fit
ALL_MIXES = [*MIXES, *MEETINGS]
each_mix = pytest.mark.parametrize("features", ALL_MIXES, ids="+".join)
REGULAR = [pair for pair in PAIRS if "mean_earliness" not in pair]


def checked(result):
    assert faults(result.instance, result.objectives, result.front) == []
    return front_totals(result)


def tiny(features, pairs, usual):
    """Each mix of features meets other pairs of objectives, and the larger mixes meet more."""
    for seed, shop in islice(tiny_shops(features), usual * (6 if features[2:] else 1)):
        pair = pairs[(7 * seed + ALL_MIXES.index(features)) % len(pairs)]
        yield shop, pair[:: 1 if seed % 2 else -1], seed


@each_mix
def test_the_fast_front_equals_brute_force(features):
    for shop, pair, seed in tiny(features, PAIRS, 4):
        result = solve(shop.instance, objectives=pair, seed=seed, evaluations=30_000, threads=1)
        assert checked(result) == shop.brute_force(pair), (seed, pair)


@each_mix
def test_the_bound_on_the_makespan_holds(features):
    for _, shop in islice(tiny_shops(features), 4):
        [(least,)] = shop.brute_force(["makespan"])
        assert Problem(shop.instance, ("makespan",)).makespan_bound <= least


@each_mix
def test_the_exact_front_equals_brute_force(features):
    for shop, pair, seed in tiny(features, REGULAR, 3):
        result = solve(
            shop.instance, method="exact", objectives=pair, evaluations=1, threads=1, seed=1
        )
        assert result.proven
        assert checked(result) == shop.brute_force(pair), (seed, pair)


@pytest.mark.parametrize("features", [*MEETINGS, FEATURES], ids="+".join)
def test_both_methods_agree_around_begun_work(features):
    for shop, pair, seed in islice(tiny(features, REGULAR, 2), 8):
        options = {"objectives": pair, "seed": seed, "threads": 1}
        old = solve(shop.instance, evaluations=1, **options)
        now = sorted(start for row in old.front[0].starts for start in row)[seed % 2] + 1
        proof, found = (
            replan(shop.instance, old, now=now, method=method, evaluations=budget, **options)
            for method, budget in (("exact", 1), ("fast", 30_000))
        )
        assert proof.proven
        assert checked(proof) == checked(found), (seed, pair)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("features", [(), ("alternatives",), FEATURES], ids="+".join)
def test_one_objective_gives_one_best_schedule(name, features):
    _, shop = next(tiny_shops(features, 10 * NAMES.index(name) + 1))
    is_published = not features and name not in ("total_cost", "total_workload")
    budgets = {"fast": 20_000, "exact": 1} | ({"paper": 20_000} if is_published else {})
    for method, evaluations in budgets.items():
        if (method, name) != ("exact", "mean_earliness"):
            result = solve(
                shop.instance, method=method, objectives=name, seed=1, evaluations=evaluations
            )
            assert checked(result) == shop.brute_force([name]), method
            assert result.values.shape == (1, 1)
            assert result.balanced() is result.by_weights(1, 1) is result.front[0]


def test_one_objective_gets_the_whole_budget():
    result = solve(jsscore.load("ft10"), objectives=["makespan"], seed=1, evaluations=400_000)
    assert result.evaluations == 400_000
    assert result.front[0].values[0] <= 940


@each_mix
def test_larger_fronts_pass_the_checker_and_load_back(features, tmp_path):
    for seed, scale in enumerate([1, 1000, 10**11]):
        shop = GeneralShop(seed, features, jobs=14, machines=4, steps=6, scale=scale).instance
        pair = PAIRS[(11 * seed + 5 * ALL_MIXES.index(features)) % len(PAIRS)]
        result = solve(shop, objectives=pair, seed=seed, evaluations=20_000)
        checked(result)
        result.save(tmp_path / "r.json")
        assert Result.load(tmp_path / "r.json").front == result.front


@pytest.mark.parametrize("features", [("alternatives",), FORMAT_2, FEATURES], ids="+".join)
@pytest.mark.parametrize("scale", [1, 40, 10**11], ids=["16 bits", "16 and 32 bits", "64 bits"])
def test_seed_and_budget_fix_the_schedules(features, scale, monkeypatch):
    shop = GeneralShop(1, features, jobs=25, machines=4, steps=6, scale=scale).instance
    options = {"objectives": "makespan,weighted_tardiness", "seed": 3, "evaluations": 60_000}
    first = solve(shop, threads=1, **options)
    for threads, path in enumerate(AVAILABLE, 2):
        monkeypatch.setenv("JSSCORE_SIMD", path)
        again = solve(shop, threads=threads, **options)
        assert (again.front, again.evaluations) == (first.front, 60_000)


@each_mix
def test_a_warm_start_is_never_lost(features, tmp_path):
    shop = GeneralShop(2, features, jobs=12, steps=4).instance
    options = {"objectives": "total_setup_time,mean_flow_time", "seed": 1}
    first = solve(shop, evaluations=20_000, **options)
    first.save(tmp_path / "r.json")
    for given in (first, Result.load(tmp_path / "r.json"), json.loads(first.to_json())["front"]):
        again = solve(shop, evaluations=1, warm_start=given, **options)
        assert [each.values for each in again.warm_start] == [each.values for each in first.front]
    again.save(tmp_path / "r.json")
    assert Result.load(tmp_path / "r.json").warm_start == again.warm_start


IN_WORDS = {
    "alternatives": "alternative machines",
    "setups": "set-up",
    "needs": "workers or tools",
    "branches": "branching routes",
    "releases": "releases of operations",
    "undated": "jobs without a due date",
}


@pytest.mark.parametrize("feature", FEATURES)
def test_the_published_method_names_what_it_does_not_define(feature):
    with pytest.raises(SettingsError, match=IN_WORDS.get(feature, feature)):
        solve(GeneralShop(1, (feature,), jobs=8).instance, method="paper")


@pytest.mark.parametrize("method", ["fast", "exact"])
def test_work_of_a_billion_periods_takes_no_longer_than_any_other(method):
    calendar = {"open": [[1, 2]], "period": 3, "closed": [[10, 11]]}
    shop = Instance([[(0, 10**9)], [(0, 2)]], calendars=[calendar])
    result = solve(shop, method=method, seed=1, evaluations=2000)
    assert checked(result) == [(3 * (10**9 + 3) - 1, 3 * (10**9 + 3) - 1 + 5)]


def test_many_families_need_no_table_of_all_pairs():
    count = 3000
    jobs = [[{"options": [(0, 1)], "family": str(job)}] for job in range(count)]
    times = [(str(job), str((job + 1) % count), 5) for job in range(count)]
    result = solve(Instance(jobs, setups=[{"times": times}]), objectives="makespan", evaluations=50)
    assert checked(result) == [(count,)]


@pytest.mark.parametrize(
    "feature",
    [
        {"calendars": [{"machines": [2], "closed": [[0, 5]]}]},
        {"setups": [{"machines": [2], "times": [[None, "", 3]]}]},
    ],
    ids=["calendar", "set-ups"],
)
@pytest.mark.parametrize("method", ["fast", "exact"])
def test_a_feature_of_a_machine_without_work_changes_nothing(feature, method):
    jobs = [[(0, 3), (1, 2)], [(1, 4), (0, 1)], [(0, 2)]]
    plain, idle = (Instance(jobs, machine_names=list("abc"), **each) for each in ({}, feature))
    fronts = [solve(shop, method=method, seed=1, evaluations=2000) for shop in (plain, idle)]
    assert checked(fronts[0]) == checked(fronts[1])


def test_two_needs_exchange_their_resources():
    needs = [{"any": [0, 1], "for": 1}, {"any": [0, 1]}]
    calendar = {"resources": [1], "open": [[4, 5]], "period": 12}
    shop = Instance([[{"options": [(0, 5)], "needs": needs}]], calendars=[calendar])
    [best] = solve(shop, objectives="makespan", seed=1).front
    assert (best.makespan, best.resources) == (9, [[[1, 0]]])


def test_two_options_on_one_machine_may_differ_in_cost_alone():
    options = [{"machine": 0, "duration": 2, "cost": 9}, {"machine": 0, "duration": 4, "cost": 2}]
    shop = Instance([[{"options": options}]] * 2)
    result = solve(shop, objectives="total_cost,makespan", seed=1, evaluations=2000)
    assert checked(result) == [(4, 8), (11, 6), (18, 4)]


def test_work_of_a_billion_periods_under_two_calendars_takes_no_longer():
    calendars = [
        {"open": [[0, 2]], "period": 3},
        {"resources": [0], "open": [[1, 3]], "period": 3, "closed": [[10, 11]]},
    ]
    shop = Instance([[{"options": [(0, 10**9)], "needs": [{"any": [0]}]}]], calendars=calendars)
    assert checked(solve(shop, objectives="makespan", evaluations=50)) == [(3 * 10**9 + 2,)]
