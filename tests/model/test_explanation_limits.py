"""The latest starts, and orders alone in the shop, against the rules and brute force."""

from collections import Counter

import pytest

from jsscore.model.explanation import explain, ways

from .random_plans import random_plans


@pytest.mark.parametrize("replanned", [False, True])
def test_the_latest_start_breaks_no_deadline_and_a_tick_later_does(replanned):
    n_slack = 0
    for plan in random_plans(0, replanned, jobs=4, steps=3):
        orders = explain(plan.schedule).orders
        all_at_once = {job: order.latest_start for job, order in enumerate(orders)}
        assert all(map(int.__le__, plan.timed(plan.plan, all_at_once)[1], plan.deadlines))
        for job, order in enumerate(orders):
            if any(op[0] == job for op in plan.begun):
                assert order.latest_start is None
                continue
            for delay in (0, 1):
                starts, completions = plan.timed(plan.plan, {job: order.latest_start + delay})
                holds = all(map(int.__le__, completions, plan.deadlines))
                assert holds == (not delay), (plan.shop.features, job)
                if holds:
                    assert first_start(starts, job) == order.latest_start
            n_slack += order.latest_start > first_start(plan.starts, job)
    assert n_slack > 20


def first_start(starts, job):
    return min(start for op, start in starts.items() if op[0] == job)


def completions_alone(plan, job):
    """Of every earliest schedule of the job and its parts. Machines stay set up as they are."""
    rules, jobs = plan.rules, [job]
    for each in jobs:
        jobs += plan.shop.after[each]
    state = rules._first_state()
    free, resource_free = list(state.free), list(state.resource_free)
    for *op, number, resources in plan.plan[: len(plan.begun)]:
        before, (state, _) = state, rules._place(state, op := tuple(op), number, resources)
        if op[0] in jobs:
            machine = plan.choices[op].machine
            free[machine] = state.free[machine]
            for each in resources:
                if state.resource_free[each] != before.resource_free[each]:
                    resource_free[each] = state.resource_free[each]
    states = {plan.from_now(state._replace(free=tuple(free), resource_free=tuple(resource_free)))}
    for _ in [op for op in rules.ops if op[0] in jobs and op not in plan.begun]:
        states = {
            rules._place(state, op, *choice)[0]._replace(sums=(0, 0, 0))
            for state in states
            for op in rules._next_ops(state.handed)
            if op[0] in jobs
            for choice in rules.choices(op)
        }
    own = [number for op, number in rules.number.items() if op[0] == job]
    return {max(state.handed[number][1] for number in own) for state in states}


def verdicts(first_seed, replanned):
    """Checks them, and counts each kind."""
    counts = Counter()
    for plan in random_plans(first_seed, replanned, jobs=3, steps=2):
        for job, order in enumerate(explain(plan.schedule).orders):
            if not order.lateness:
                assert (order.alone, order.late_alone) == (None, None)
                continue
            possible = completions_alone(plan, job)
            assert order.alone in possible, (plan.shop.features, job)
            assert order.late_alone in (min(possible) > order.due, None)
            assert (order.late_alone is False) == (order.alone <= order.due)
            counts[order.late_alone] += 1
    return counts


@pytest.mark.parametrize("replanned", [False, True])
def test_what_is_said_of_an_order_alone_is_certain(replanned):
    counts = verdicts(0, replanned)
    assert min(counts[True], counts[False]) > 10
    assert counts[None] < 0.05 * counts.total()


def test_it_is_also_certain_where_there_are_too_many_teams_to_try(monkeypatch):
    monkeypatch.setattr(ways, "MAX_TEAMS", 1)
    assert verdicts(2000, replanned=False)[True] > 10
