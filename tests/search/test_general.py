"""Every method on shops with alternatives, set-ups, calendars, waits and assembly."""

import json

import pytest

import jsscore
from fronts import faults
from general_shops import FEATURES, MIXES, NAMES, PAIRS, GeneralShop, front_totals
from jsscore import Instance, Result, SettingsError, solve
from jsscore.search.simd import AVAILABLE

each_mix = pytest.mark.parametrize("features", MIXES, ids="+".join)
REGULAR = [pair for pair in PAIRS if "mean_earliness" not in pair]


def checked(result):
    assert faults(result.instance, result.objectives, result.front) == []
    return front_totals(result)


def tiny(features, pairs, count):
    """Each mix of features meets other pairs of objectives."""
    for seed in range(count):
        pair = pairs[(7 * seed + MIXES.index(features)) % len(pairs)][:: 1 if seed % 2 else -1]
        yield GeneralShop(seed, features, jobs=3 + seed % 2), pair, seed


@each_mix
def test_the_fast_front_equals_brute_force(features):
    for shop, pair, seed in tiny(features, PAIRS, 36 if features == FEATURES else 8):
        result = solve(shop.instance, objectives=pair, seed=seed)
        assert checked(result) == shop.brute_force(pair), (seed, pair)


@each_mix
def test_the_exact_front_equals_brute_force(features):
    for shop, pair, seed in tiny(features, REGULAR, 28 if features == FEATURES else 4):
        result = solve(
            shop.instance, method="exact", objectives=pair, evaluations=1, threads=1, seed=1
        )
        assert result.proven
        assert checked(result) == shop.brute_force(pair), (seed, pair)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("features", [(), ("alternatives",), FEATURES], ids="+".join)
def test_one_objective_gives_one_best_schedule(name, features):
    shop = GeneralShop(NAMES.index(name), features, jobs=4)
    budgets = {"fast": 20_000, "exact": 1} | ({} if features else {"paper": 20_000})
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
        pair = PAIRS[(11 * seed + 5 * MIXES.index(features)) % len(PAIRS)]
        result = solve(shop, objectives=pair, seed=seed, evaluations=20_000)
        checked(result)
        result.save(tmp_path / "r.json")
        assert Result.load(tmp_path / "r.json").front == result.front


@pytest.mark.parametrize("features", [("alternatives",), FEATURES], ids="+".join)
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


@pytest.mark.parametrize(
    ("feature", "named"),
    list(
        zip(
            FEATURES,
            ("alternative machines", "set-up", "calendars", "waits", "assembly"),
            strict=True,
        )
    ),
)
def test_the_published_method_names_what_it_does_not_define(feature, named):
    with pytest.raises(SettingsError, match=named):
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
