import sys

import pytest

import jsscore
from fronts import faults
from jsscore import Instance, solve
from oracles import FT06_FRONT, PAIRS, brute_force, front_totals, random_shop

# One evaluation leaves the warm start at a dispatching rule, so the proof has all the work.
COLD = {"method": "exact", "evaluations": 1, "seed": 1}


def test_ft06_is_proven():
    result = solve(jsscore.load("ft06"), **COLD)
    assert result.proven
    assert front_totals(result) == FT06_FRONT


@pytest.mark.parametrize(
    "objectives", [p for p in PAIRS if "mean_earliness" not in p], ids="+".join
)
def test_every_regular_pair_equals_brute_force(objectives):
    for seed in range(4):
        shop, pair = random_shop(seed, jobs=4), objectives[:: 1 if seed % 2 else -1]
        result = solve(shop, objectives=pair, **COLD)
        assert result.proven
        assert front_totals(result) == brute_force(shop, pair), seed


def test_a_zero_duration_needs_its_machine():
    shop = Instance([[(0, 10)], [(1, 5), (0, 0), (1, 5)]])
    assert front_totals(solve(shop, **COLD)) == brute_force(shop) == [(15, 25)]


def test_totals_beyond_doubles_are_refused():
    with pytest.raises(jsscore.SettingsError, match=r"2\*\*53"):
        solve(Instance([[(0, 2**55)], [(0, 1)]]), **COLD)


def test_without_the_extra_the_error_says_what_to_install(monkeypatch):
    for name in [name for name in sys.modules if name.startswith("jsscore.search.exact")]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.setitem(sys.modules, "ortools.sat.python", None)
    with pytest.raises(jsscore.MissingExtraError, match=r"jsscore\[exact\]"):
        solve(jsscore.load("ft06"), **COLD)


def test_seed_and_budget_fix_the_schedules_on_any_threads():
    first, *others = (solve(jsscore.load("ft06"), threads=count, **COLD) for count in (1, 2, 2, 8))
    assert [(each.front, each.evaluations) for each in others] == [
        (first.front, first.evaluations)
    ] * 3


def proven(shop, objectives):
    result = solve(shop, objectives=objectives, **COLD)
    assert result.proven
    assert faults(shop, result.objectives, result.front) == []
    return [each.values for each in result.front]


def test_like_workers_are_counted_and_not_tried_in_each_others_places():
    pair = [{"any": range(9)}] * 2
    shop = Instance([[{"options": [(machine, 5)], "needs": pair}] for machine in range(9)])
    assert proven(shop, "makespan") == [(15,)]


def test_a_need_that_holds_nothing_still_takes_a_resource_of_its_own():
    needs = [{"any": [0], "for": 0}, {"any": [0, 1]}]
    jobs = [
        [{"options": [(0, 5)], "needs": needs}],
        [{"options": [(1, 5)], "needs": [{"any": [1]}]}],
    ]
    assert proven(Instance(jobs), "makespan") == [(10,)]
    jobs[1][0]["needs"] = [{"any": [0]}]
    assert proven(Instance(jobs), "makespan") == [(5,)]


def test_work_cannot_pause_on_purpose_while_its_loader_is_away():
    """Starting at 1 would free the loader sooner, but the machine would run out of pieces."""
    loader = [{"any": [0], "for": 1}]
    shop = Instance(
        [
            [{"options": [(0, 9)], "overlap": [1, 1]}, {"options": [(1, 3)], "needs": loader}],
            [{"options": [(2, 1)], "needs": loader, "release": 20}],
        ],
        calendars=[{"resources": [0], "closed": [[2, 20]]}],
    )
    assert proven(shop, "makespan,mean_flow_time") == [(23, 22.5)]


def test_a_setter_is_held_until_the_work_really_starts():
    setter = [{"any": [0], "for": 0}]
    shop = Instance(
        [[{"options": [(0, 1)], "needs": setter}], [{"options": [(1, 5)], "needs": [{"any": [0]}], "release": 2}]],
        setups=[{"machines": [0], "times": [[None, "", 2]]}],
        calendars=[{"machines": [0], "closed": [[2, 6]]}],
    )  # fmt: skip
    assert proven(shop, "makespan") == [(10,)]


def test_too_many_combinations_of_calendars_are_refused_without_listing_them():
    calendars = [{"resources": [each], "closed": [[each, each + 1]]} for each in range(60)]
    operation = {"options": [(0, 1)], "needs": [{"any": range(60)}] * 8}
    with pytest.raises(jsscore.SettingsError, match="2,000,000 terms"):
        solve(Instance([[operation]], calendars=calendars), **COLD)
