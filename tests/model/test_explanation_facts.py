"""Explanations of replans whose begun work broke the rules."""

import random
import warnings
from collections import Counter

import pytest

from general_shops import FEATURES, GeneralShop
from jsscore import Instance, solve
from jsscore.model.explanation import Wait, explain

from .random_plans import schedule_of


def fact(job, operation, end, **fields):
    return {"job": job, "operation": operation, "end": end, **fields}


def test_an_overrun_holds_up_the_next_order_from_now_on():
    # C overlapped A on the machine, so the last to start is not the last to end.
    shop = Instance(
        [[(0, 10)], [(0, 5)], [(0, 2)]],
        job_names=["A", "B", "C"],
        due_dates=[50, 50, None],
        now=20,
        kept=[(0, 0, 0, 0), (2, 0, 0, 4)],
        facts={"operations": [fact(0, 0, 100), fact(2, 0, 6)]},
    )
    explanation = explain(schedule_of(shop, [[0], [100], [4]]))
    a, b, _ = explanation.orders
    assert (a.time.work, a.alone, a.late_alone, a.latest_start) == (100, 100, True, None)
    assert (b.time.past, b.time.waits) == (20, (Wait("machine", "0", 80, (("A", 80),)),))
    assert (b.alone, b.late_alone, b.latest_start) == (25, False, 100)
    assert (explanation.bottleneck.load, explanation.bottleneck.holds_up) == (1, 1)


def test_work_done_in_closed_time_by_a_worker_of_another_shift_is_work():
    shop = Instance(
        [[{"options": [(0, 3)], "needs": [{"any": [0, 1]}]}]],
        resource_names=["Early", "Late"],
        calendars=[
            {"machines": [0], "open": [(6, 14)], "period": 24},
            {"resources": [1], "open": [(14, 22)], "period": 24},
        ],
        due_dates=[10],
        now=20,
        kept=[(0, 0, 0, 15, 0, [1])],
        facts={"operations": [fact(0, 0, 18)]},
    )
    (order,) = explain(schedule_of(shop, [[15]], resources=[[[1]]])).orders
    assert (order.time.past, order.time.work, order.time.closed) == (15, 3, 0)


def test_a_head_that_is_reported_late_counts_alone_too():
    shop = Instance(
        [[{"options": [(0, 10)], "overlap": (1, 1)}, (1, 20)]],
        due_dates=[25],
        now=2,
        kept=[(0, 0, 0, 0)],
        facts={"operations": [fact(0, 0, 10, head=7)]},
    )
    (order,) = explain(schedule_of(shop, [[0, 7]])).orders
    assert (order.time.work, order.alone, order.late_alone) == (27, 27, True)


def test_only_the_rest_of_a_setup_that_is_under_way_is_to_come():
    state = {"machine": 0, "family": "red", "setup_start": 0, "setup": 50, "left": 10}
    shop = Instance(
        [[{"options": [(0, 5)], "family": "red"}]],
        setups=[{"times": [(None, "red", 60)]}],
        due_dates=[64],
        now=50,
        facts={"machines": [state]},
    )
    (order,) = explain(schedule_of(shop, [[60]])).orders
    assert (order.time.past, order.time.setups, order.alone, order.late_alone) == (50, 10, 65, True)


def with_wild_facts(seed, n_jobs):
    """Any operations have begun, at any times and with any of their resources."""
    shop, rng = GeneralShop(seed, FEATURES, jobs=n_jobs, steps=4), random.Random(seed)
    now, kept, facts = rng.randint(10, 30), [], []
    for op in shop.rules.ops:
        if rng.random() < 0.4:
            number, resources = rng.choice(shop.rules.choices(op))
            start = rng.randrange(shop.release[op[0]], now)
            head, end = sorted(start + rng.randint(0, 15) for _ in range(2))
            kept.append((*op, shop.rules.option(op, number)["machine"], start, number, resources))
            released = [rng.randint(start, end) if end <= now else end for _ in resources]
            facts.append(fact(*op, end, head=head, released=released))
    with warnings.catch_warnings(action="ignore"):  # of options that never fit
        return Instance(**shop.arguments(), now=now, kept=kept, facts={"operations": facts})


def least_tardy(shop):
    return solve(shop, objectives="max_tardiness", evaluations=50, seed=1, threads=1).front[0]


@pytest.mark.parametrize("seed", range(30))
def test_the_times_add_up_whatever_has_happened(seed):
    schedule = least_tardy(with_wild_facts(seed, 6))
    explanation = explain(schedule)
    assert explanation.late
    for order in explanation.late:
        assert sum(order.time.shares.values()) == order.completion
        assert min(order.time.shares.values()) >= 0
        assert order.time.past <= schedule.instance.now
    for order, starts in zip(explanation.orders, schedule.starts, strict=True):
        has_begun = min(starts) < schedule.instance.now
        assert order.latest_start is None if has_begun else order.latest_start >= min(starts)
    assert 0 < explanation.bottleneck.load <= 1


def test_an_order_that_is_alone_already_gets_what_the_search_finds():
    counts = Counter()
    for seed in range(60):
        for order in explain(least_tardy(with_wild_facts(seed, 1))).late:
            assert order.alone >= order.completion, seed
            counts[order.alone == order.completion, order.late_alone] += 1
    assert counts[True, True] > 0.8 * counts.total() > 20
