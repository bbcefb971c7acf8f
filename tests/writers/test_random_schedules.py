"""The workbook and the picture against the model's rules, applied one tick at a time."""

import numpy as np
import pytest

import jsscore
from general_shops import FEATURES, GeneralShop
from jsscore.model.instance import flat_of
from jsscore.model.schedule_arrays import Placement

from .pictures import gantt, named_bars
from .sheets import columns, plan_of


@pytest.fixture(scope="module", params=range(8))
def case(request):
    shop = GeneralShop(request.param, FEATURES, jobs=21, steps=3)
    point = shop.point(plan := shop.random_plan(request.param))
    placement = Placement.of(flat_of(shop.instance), point, np.array)
    return shop.rules, plan, jsscore.Schedule(shop.instance, placement, ())


def busy_ticks(rules, plan, schedule):
    """The (resource, tick) in which one works or sets up."""
    busy, family = set(), {}
    for job, step, *chosen in plan:
        choice, start = rules.choice((job, step), *chosen), schedule.starts[job][step]
        machine, own = choice.machine, rules.ops[job, step]["family"]
        setup, family[machine] = rules.setups.get((machine, family.get(machine), own), 0), own
        before = [t for t in range(start) if rules.is_open(machine, choice.resources, t)]
        busy |= {(each, t) for each in choice.resources for t in before[len(before) - setup :]}
        done = 0
        for tick in range(start, schedule.ends[job][step]):
            if rules.is_open(machine, held := choice.holding(done), tick):
                busy |= {(each, tick) for each in held}
                done += 1
    return busy


def ticks(spans):
    return {(row, tick) for row, begin, end in spans for tick in range(int(begin), int(end))}


def test_a_workers_bar_is_solid_just_while_that_worker_is_busy(case):
    drawn = named_bars(gantt(case[2], by="worker"))
    assert ticks(drawn["work"]) - ticks(drawn.get("paused", ())) == busy_ticks(*case)


def test_the_workbook_has_the_true_loads_and_late_orders(case):
    rules, _, schedule = case
    book, busy = plan_of(schedule), busy_ticks(*case)
    loads = {row[0]: row[1] for row in columns(book["Loads"], "name", "load, %")}
    for resource, name in enumerate(schedule.instance.resource_names):
        open_time = sum(rules.is_open(None, (resource,), t) for t in range(schedule.makespan))
        worked = sum(each == resource for each, _ in busy)
        assert loads[name] == pytest.approx(100 * worked / open_time, abs=0.051)
    jobs = zip(schedule.starts, schedule.completions, rules.shop["due_dates"], strict=True)
    assert columns(book["Orders"], "start", "lateness") == [
        (min(starts), None if due is None else end - due) for starts, end, due in jobs
    ]
