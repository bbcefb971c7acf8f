"""The checker on workers, tools, overlap, branches and costs."""

import copy
import random

import pytest

from general_shops import MEETINGS, MIXES, NAMES, GeneralShop
from jsscore import Instance, check
from jsscore.model.checker import check_front

SHOP = Instance(
    [
        [
            {"options": [(0, 6)], "needs": [{"any": [0, 1, 3], "for": 2}, {"any": [1, 2]}], "overlap": [2, 1], "wait": 1},
            {"options": [{"machine": 1, "duration": 4, "cost": 9.5, "needs": [{"any": [0]}]}, (1, 5)]},
            {"options": [(2, 2)], "after": [], "release": 3},
            {"options": [(3, 1)], "after": [1, 2]},
        ],
        [{"options": [(4, 3)], "needs": [{"any": [1, 2], "for": 0}]}, {"options": [(5, 3)], "needs": [{"any": [0, 2]}], "after": []}],
    ],
    resource_names=["Ann", "Bob", "mould", "Nat"],
    due_dates=[None, 20],
    setups=[{"machines": [4], "times": [[None, "", 2]]}],
    calendars=[
        {"resources": [0], "open": [[0, 12]], "period": 24},
        {"resources": [1], "closed": [[30, 40]]},
        {"resources": [3], "open": [[22, 24]], "period": 24},
        {"machines": [0], "open": [[0, 22]], "period": 24},
        {"machines": [5], "pausing": False},
    ],
)  # fmt: skip
VALID = {
    "starts": [[0, 4, 3, 8], [8, 20]],
    "options": [[0, 0, 0, 0], [0, 0]],
    "resources": [[[0, 2], [0], [], []], [[2], [2]]],
}


def changed(point, **changes):
    """Each change is a whole table, or some entries by (job, step)."""
    point = copy.deepcopy(point)
    for key, entries in changes.items():
        if not isinstance(entries, dict):
            point[key] = entries
            continue
        for (job, step), value in entries.items():
            point[key][job][step] = value
    return point


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({}, None),
        ({"machines": [[0, 1, 2, 3], [4, 5]]}, None),
        ({"machines": [[0, 2, 2, 3], [4, 5]]}, "does not have option 0 on machine 2"),
        ({"machines": [[0, 1, 2, 3], [4, 5]], "options": None}, "several options on machine 1"),
        ({"options": {(0, 1): 2}}, "operation 1 has no option 2"),
        ({"options": {(0, 1): -1}}, "operation 1 has no option -1"),
        ({"options": {(0, 1): 0.5}}, "an option that is not a whole number"),
        ({"resources": None}, "needs resources[job][operation]"),
        ({"resources": {(0, 1): 0}}, "not a list of whole numbers"),
        ({"resources": {(0, 1): []}}, "has 1 need(s), but is given 0"),
        ({"resources": {(0, 2): [1]}}, "has 0 need(s), but is given 1"),
        ({"resources": {(0, 1): [99]}}, "resource 99, which need 0 does not list"),
        ({"resources": {(0, 0): [1, 1]}}, '"Bob" for two needs'),
        ({"resources": {(0, 0): [3, 2]}}, "never open together"),
        ({"starts": {(1, 1): 3}}, 'resource "mould": job "1", operation 1 needs it from 3, but job "0", operation 0 holds it until 6'),
        ({"starts": {(1, 0): 7}}, 'resource "mould": job "1", operation 0 needs it from 5'),
        ({"starts": {(1, 1): 8}}, None),
        ({"starts": {(1, 1): 7}}, "holds it until 8"),
        ({"starts": {(1, 0): 40, (1, 1): 1}, "resources": {(1, 0): [1], (1, 1): [0]}}, "holds it until 2"),
        ({"starts": {(1, 0): 35}, "resources": {(1, 0): [1]}}, None),
        ({"starts": {(1, 1): 13}, "resources": {(1, 1): [0]}}, 'when resource "Ann" is closed'),
        ({"starts": {(1, 1): 10}, "resources": {(1, 1): [0]}}, "cannot end before the machine or one of its resources closes"),
        ({"starts": {(0, 1): 10, (0, 3): 25}}, "before operation 1 ends at 26"),
        ({"starts": {(0, 1): 2}}, "before the head of the previous operation reaches it at 3"),
        ({"starts": {(0, 1): 3}}, "begins its tail at 6, before the wait before it ends at 7"),
        ({"starts": {(0, 2): 2}}, "before it is released at 3"),
        ({"starts": {(0, 2): 7}}, "before the previous operation ends at 9"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)  # fmt: skip
def test_a_broken_rule_of_each_kind_is_named(changes, fault):
    found = check(SHOP, changed(VALID, **changes))
    assert fault in found[0] if fault else found == []


def test_costs_workload_and_undated_jobs_have_their_values():
    names = ["total_cost", "total_workload", "max_tardiness", "mean_earliness", "tardy_jobs"]
    assert check_front(SHOP, names, [([9.5, 19, 3, 0, 1], VALID)]) == []
    assert "given as 9 but is 9.5" in check_front(SHOP, names[:1], [([9], VALID)])[0]


def test_each_first_operation_waits_for_the_parts_and_each_last_one_completes_them():
    side_by_side = [(0, 5), {"options": [(1, 1)], "after": [], "overlap": [1, 1]}]
    shop = Instance([side_by_side, side_by_side], after=[[], [0]])
    assert check(shop, [[0, 0], [5, 5]]) == []
    assert 'before job "0" is complete at 5' in check(shop, [[0, 0], [5, 4]])[0]


def test_a_tail_begins_after_the_pause_before_it():
    jobs = [[{"options": [(0, 9)], "overlap": [1, 1]}, (1, 3)]]
    for reopens, is_valid in ((9, True), (8.5, False)):
        shop = Instance(jobs, calendars=[{"machines": [1], "closed": [[3, reopens]]}])
        assert (check(shop, [[0, 1]]) == []) == is_valid


def test_branches_at_one_instant_may_take_any_order():
    first, second = ({"options": [(0, 0)], "family": family} for family in "ab")
    setups = [{"times": [["a", "b", 1]]}]
    assert check(Instance([[first, second | {"after": []}]], setups=setups), [[0, 0]]) == []
    assert "set-up of 1" in check(Instance([[first, second]], setups=setups), [[0, 0]])[0]


def test_begun_work_keeps_its_resources_and_its_set_ups_are_history():
    shop = Instance(
        [[{"options": [(machine, 2)], "needs": [{"any": [0, 1]}]}] for machine in range(3)],
        setups=[{"times": [[None, "", 1]]}],
        now=3,
        kept=[(0, 0, 0, 0, 0, [0]), (1, 0, 1, 2, 0, [0])],
    )
    point = {"starts": [[0], [2], [5]], "resources": [[[0]], [[0]], [[0]]]}
    assert check(shop, point) == []
    assert "holds it until 4" in check(shop, changed(point, starts={(2, 0): 4}))[0]
    other = changed(point, resources={(1, 0): [1]})
    assert 'must keep option 0 and resource "0"' in check(shop, other)[0]


def test_attended_work_of_a_billion_periods_is_checked_at_once():
    needs = [{"any": [0], "for": 10**9}]
    shop = Instance(
        [[{"options": [(0, 2 * 10**9)], "needs": needs}]],
        calendars=[
            {"machines": [0], "open": [[0, 0.5]], "period": 1},
            {"resources": [0], "open": [[0, 1]], "period": 1.5},
        ],
    )
    point = {"starts": [[0]], "resources": [[[0]]]}
    assert check_front(shop, ["makespan"], [([5 * 10**9 - 0.5], point)]) == []


@pytest.mark.parametrize("features", [*MIXES, *MEETINGS], ids="+".join)
def test_it_agrees_with_the_rules_tick_by_tick_on_disturbed_schedules(features):
    verdicts = set()
    for seed in range(30 if features[2:] else 3):
        shop, rng = GeneralShop(seed, features, jobs=4, steps=3), random.Random(seed)
        plan = shop.random_plan(seed)
        point, totals = shop.point(plan), shop.decode(plan, NAMES)[0]
        values = [t / 4 if n.startswith("mean") else t for n, t in zip(NAMES, totals, strict=True)]
        assert check_front(shop.instance, NAMES, [(values, point)]) == [], seed
        for _ in range(20):
            job, step, *_ = plan[turn := rng.randrange(len(plan))]
            number, resources = rng.choice(shop.rules.choices((job, step)))
            if rng.random() < 0.2:
                resources = tuple(rng.randrange(shop.n_resources) for _ in resources)
            other = [*plan[:turn], (job, step, number, resources), *plan[turn + 1 :]]
            moved = changed(
                point,
                machines=None,
                starts={(job, step): max(point["starts"][job][step] + rng.randint(-3, 4), 0)},
                options={(job, step): number},
                resources={(job, step): resources},
            )
            verdicts.add(is_valid := shop.rules.allows(other, moved["starts"]))
            assert (check(shop.instance, moved) == []) == is_valid, (seed, moved)
    assert verdicts == {True, False}
