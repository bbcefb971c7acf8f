"""What-if answers, against plans made by hand and against brute force."""

import json
import random
from itertools import permutations
from operator import le

import pytest

import jsscore
from jsscore import Instance, ReadError, SettingsError, what_if
from oracles import completions
from planning.shops import QUICK, contents, saw_shop


@pytest.fixture
def in_force(tmp_path):
    def put(shop, **options):
        options = QUICK | {"objectives": "weighted_tardiness"} | options
        result = jsscore.solve(shop, **options)
        result.save(tmp_path / "result.json")
        return tmp_path

    return put


def by_name(answer):
    return {order.job: order for order in answer.orders}


def test_a_second_saw_shows_its_benefit_and_nothing_is_written(folder):
    before = contents(folder)
    answer = what_if(saw_shop(saws=2), folder, now=0, **QUICK)
    assert {order.job: order.gain for order in answer.orders} == {"A": 0, "B": 4, "C": 10}
    assert "2 orders gain 14 h in all." in str(answer)
    assert contents(folder) == before


def test_it_says_who_becomes_late_and_who_on_time(in_force):
    late = saw_shop(A=(7, 7), C=(2, 20))
    answer = what_if(late, in_force(saw_shop(C=(2, 20))), now=1, **QUICK)
    order = by_name(answer)["B"]
    assert (order.gain, order.lateness_before, order.lateness_after) == (-1, 0, 1)
    assert " ".join(str(answer).split("\n")[1].split()) == "B 10 10 11 1 h later becomes late"
    answer = what_if(saw_shop(C=(2, 20)), in_force(late), now=1, **QUICK)
    assert " ".join(str(answer).split("\n")[1].split()) == "B 10 11 10 1 h sooner becomes on time"


@pytest.mark.parametrize("idle_machines", [0, 1])
def test_what_more_search_finds_is_no_gain(in_force, idle_machines):
    shop = jsscore.load("la21").with_due_factor(1.5)
    folder = in_force(shop, evaluations=1)
    names = [*shop.machine_names, "idle"][: shop.n_machines + idle_machines]
    changed = Instance(shop.jobs, due_dates=shop.due_dates, machine_names=names)
    answer = what_if(changed, folder, now=100, **QUICK)
    assert {(order.gain, order.in_force - order.after) for order in answer.orders} == {(0, 0)}
    assert str(answer).startswith("No order gains or loses.")


def test_a_gain_is_measured_from_what_a_replan_alone_would_reach(in_force):
    folder = in_force(saw_shop(), objectives="mean_flow_time")  # which leaves A late
    answer = what_if(saw_shop(saws=2), folder, now=0, **QUICK)
    order = by_name(answer)["A"]
    assert (order.in_force, order.before, order.after, order.gain) == (12, 6, 6, 0)
    assert "without the change" in str(answer).split("\n")[0]


def test_the_floor_s_delays_are_not_the_change_s(folder):
    begun = [{"job": "A", "step": 1, "machine": "Saw", "start": 0, "end": 9}]
    answer = what_if(saw_shop(), folder, now=7, begun=begun, **QUICK)
    assert [(order.after - order.in_force, order.gain) for order in answer.orders] == [(3, 0)] * 3


def test_a_delay_that_the_plan_in_force_knows_counts_once(folder):
    begun = [{"job": "A", "step": 1, "machine": "Saw", "start": 0, "end": 9}]
    jsscore.plan(saw_shop(), folder, now=2, begun=begun, change_price=99, **QUICK)
    answer = what_if(saw_shop(saws=2), folder, now=3, **QUICK)
    assert (answer.orders[0].before, answer.orders[0].after) == (9, 9)
    assert [order.after for order in answer.orders[1:]] == [9, 5]
    assert {order.gain for order in what_if(saw_shop(), folder, now=3, **QUICK).orders} == {0}


def test_a_new_order_gets_the_first_gap_that_harms_nobody(in_force):
    folder = in_force(saw_shop(C=(2, 15)))
    answer = what_if(saw_shop(C=(2, 15), Rush=(3, None)), folder, now=1, **QUICK)
    document = json.loads(answer.to_json())
    assert [(o["after"], o["gain"], o["is_quote"]) for o in document["orders"]] == [
        *[(6, 0, False), (10, 0, False), (15, -3, False)],
        (13, None, True),
    ]
    assert document["keeps_promises"]


def test_a_promise_adds_nothing_to_the_harm_of_another_change(folder):
    answer = what_if(saw_shop(A=(8, 6), Rush=(1, None)), folder, now=1, **QUICK)
    assert (by_name(answer)["Rush"].after, answer.keeps_promises) == (15, False)


def test_orders_come_and_go_and_the_first_due_date_appears(in_force):
    undated = {name: (hours, None) for name, hours in (("A", 6), ("B", 4), ("C", 2))}
    folder = in_force(saw_shop(**undated), objectives="mean_flow_time")
    answer = what_if(saw_shop(**undated | {"C": None, "D": (5, 5)}), folder, now=0, **QUICK)
    assert answer.gone == ("C",)
    assert [(o.job, o.after, o.is_quote) for o in answer.orders] == [
        *[("A", 15, False), ("B", 9, False)],
        ("D", 5, False),
    ]


@pytest.mark.parametrize("seed", range(12))
def test_the_promise_is_the_earliest_that_brute_force_finds(in_force, seed):
    draw = random.Random(seed)
    routes = [[(m, draw.randint(1, 9)) for m in draw.sample(range(3), 2)] for _ in range(4)]
    due = [draw.randint(5, 30) for _ in range(3)]
    folder = in_force(Instance(routes[:3], due_dates=due, machine_names=["x", "y", "z"]))
    planned = jsscore.Result.load(folder / "result.json").front[0].completions
    limits = list(map(max, due, planned))
    plain = Instance(routes)
    every = (completions(plain, each) for each in set(permutations([0, 1, 2, 3] * 2)))
    shop = Instance(routes, due_dates=[*due, None], machine_names=["x", "y", "z"])
    earliest = min(ends[3] for ends in every if all(map(le, ends, limits)))
    answer = what_if(shop, folder, now=0, **QUICK)
    assert answer.orders[3].after == earliest
    assert all(map(le, answer.schedule.completions, limits))
    assert jsscore.check(shop, answer.schedule.starts) == []


def test_it_needs_a_plan_and_counts_no_changes(folder, tmp_path):
    with pytest.raises(ReadError, match="holds no plan"):
        what_if(saw_shop(), tmp_path / "none", now=0)
    assert not (tmp_path / "none").exists()
    with pytest.raises(SettingsError, match="does not count changed_operations"):
        what_if(saw_shop(), folder, now=0, objectives="makespan,changed_operations")


def test_an_option_that_never_fits_does_not_hinder_a_promise(in_force):
    short_shifts = [{"machines": [0], "open": [(0, 2)], "period": 10, "pausing": False}]
    routes, names = [[{"options": [(0, 5), (1, 5)]}]] * 2, ["A", "Rush"]
    old = Instance(routes[:1], job_names=names[:1], due_dates=[10], calendars=short_shifts)
    new = Instance(routes, job_names=names, due_dates=[10, None], calendars=short_shifts)
    assert [order.after for order in what_if(new, in_force(old), now=0, **QUICK).orders] == [10, 5]
