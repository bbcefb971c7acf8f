import sys

import pytest

import jsscore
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
