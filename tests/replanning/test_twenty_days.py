"""Twenty days in a plant where little goes to plan."""

import random
from datetime import datetime, timedelta
from itertools import islice

import pytest

import jsscore
from replanning.floor_simulation import DAY, FEATURES, Auditor, Booking, Floor, Plant

pytestmark = pytest.mark.filterwarnings("ignore:.*famil:UserWarning")
MONDAY = datetime(2027, 1, 4)
MIXES = [
    (),
    *((feature,) for feature in FEATURES),
    ("shifts", "setups", "alternatives"),
    ("shifts", "workers", "setters", "setups"),
    ("overlap", "branches", "assembly", "waits"),
    ("overlap", "shifts", "workers", "alternatives"),
    FEATURES,
]
OBJECTIVES = [
    ("weighted_tardiness", "changed_operations"),
    ("weighted_tardiness", "changed_operations"),
    ("makespan", "mean_flow_time"),
]


def date_of(hour):
    return None if hour is None else MONDAY + timedelta(hours=hour)


def shop_of(plant, origin):
    """Today's tables, which count from that hour and say nothing of the time before it."""
    builder = jsscore.ShopBuilder(origin=date_of(origin), unit="hour")

    def since(hour):
        return max(0, hour - origin)

    def calendar(name):
        closed = [(since(a), since(b)) for a, b in plant.downtime[name] if b > origin]
        if name not in plant.shifts:
            return jsscore.Calendar(closed=closed)
        return jsscore.Calendar(open=[plant.shifts[name]], period=DAY, closed=closed)

    for name in plant.machines:
        builder.add_machine(name, calendar=calendar(name), setups=plant.setups)
    for name in (*plant.operators, *plant.setters):
        builder.add_worker(name, calendar=calendar(name))
    for name, order in plant.orders.items():
        release, due = since(order.release), since(order.due)
        builder.add_job(name, release=release, due=due, after=order.parts, quantity=order.quantity)
        for step in order.steps:
            builder.add_operation(
                name,
                {machine: order.quantity * hours for machine, hours in step.hours_a_piece.items()},
                label=step.label,
                family=step.family,
                wait=step.wait,
                needs=[
                    list(workers) if attended is None else {"any": workers, "for": attended}
                    for workers, attended in step.needs
                ],
                overlap=step.overlap,
                after=step.after,
            )
    return builder.build()


def plan_of(schedule):
    assert schedule.instance.origin == "2027-01-04T00:00"
    return {
        (row["job"], row["label"]): Booking(
            row["machine"], row["start"], row["end"], tuple(row.get("resources", ()))
        )
        for row in schedule.rows()
    }


def table_of(reports):
    rows = []
    for (order, label), (booking, pieces) in reports.items():
        machine, start, end, workers = booking or (None, None, None, ())
        rows.append({"order": order, "step": label, "machine": machine, "pieces done": pieces})
        rows[-1] |= {"start": date_of(start), "end": date_of(end), "workers": " | ".join(workers)}
    return rows


def mornings(seed, features, path):
    """Each day's result as it was stored, with the auditor who knows what the planner knew."""
    rng = random.Random(f"{seed}{features}")
    plant = Plant(rng, features)
    floor, auditor = Floor(plant), Auditor(plant)
    has_rolling_origin = rng.random() < 0.3
    budget = {"seed": seed, "evaluations": 300, "threads": 1}
    result = jsscore.solve(shop_of(plant, 0), **budget)
    yield result, auditor
    for day in range(1, 21):
        point = rng.randint(1, len(result.front))
        plan, now = plan_of(result.front[point - 1]), day * DAY + rng.randint(0, 12)
        floor.work_until(now, plan)
        reports = {key: floor.report_on(key, step) for key, step in plant.steps().items()}
        plant.edit(now, auditor.shipped())
        # The floor does not know yet which orders were cancelled.
        steps = plant.steps()
        reports = {k: r for k, r in reports.items() if k in steps or k[0] not in plant.orders}
        if (kind := rng.random()) < 0.25:
            reports = None
        elif kind < 0.65:
            reports = {k: r for k, r in reports.items() if auditor.is_news(k, r, plan, now)}
        jsscore.replan(
            shop_of(plant, now // DAY * DAY if has_rolling_origin else 0),
            result,
            now=date_of(now),
            point=point,
            begun=None if reports is None else table_of(reports),
            freeze=rng.choice((None, None, "8h")),
            objectives=rng.choice(OBJECTIVES),
            **budget,
        ).save(path)
        result = jsscore.Result.load(path)
        auditor.learn(now, plan, reports, plan_of(result.front[0]))
        yield result, auditor


@pytest.mark.parametrize("features", MIXES, ids="+".join)
def test_every_plan_agrees_with_all_that_was_ever_reported(features, tmp_path):
    for result, auditor in mornings(0, features, tmp_path / "result.json"):
        for point, schedule in enumerate(result.front, 1):
            faults = auditor.faults(plan_of(schedule)) + jsscore.check(result.instance, schedule)
            assert not faults, f"hour {auditor.now}, point {point}"


def test_the_auditor_notices_each_kind_of_fault(tmp_path):
    causes = set()
    for result, auditor in islice(mornings(0, FEATURES, tmp_path / "result.json"), 4):
        plan = plan_of(result.front[0])
        for key, own in plan.items():
            for start, end in ((own.start - 2, own.end - 2), (own.start, auditor.now - 1)):
                faults = auditor.faults(plan | {key: own._replace(start=start, end=end)})
                assert faults or key not in auditor.facts or (start, end) == own[1:3]
                causes.update(faults)
    for words in ("contradicts", "ends earlier", "before now", "really work", "not wait", "share"):
        assert any(words in cause for cause in causes), words


def one_order(*steps, closed=()):
    """Each step is a label, a machine, a duration and an overlap. The mill may be closed."""
    builder = jsscore.ShopBuilder()
    builder.add_machine("Saw")
    builder.add_machine("Mill", calendar=jsscore.Calendar(closed=closed))
    builder.add_job("A")
    for label, machine, duration, overlap in steps:
        builder.add_operation("A", {machine: duration}, label=label, overlap=overlap)
    return builder.build()


def replanned(old, today, **options):
    plan = jsscore.solve(old, seed=1, evaluations=10)
    return jsscore.replan(today, plan, seed=1, evaluations=10, **options).front[0]


def test_a_step_in_the_place_of_a_deleted_one_does_not_inherit_its_work():
    old, today = one_order(("10", "Saw", 4, None)), one_order(("20", "Mill", 9, None))
    assert replanned(old, today, now=4).starts == [[4]]


def test_an_expected_end_counts_even_if_the_plan_had_it_for_another_start():
    shop = one_order(("10", "Saw", 4, None), ("20", "Mill", 10, None))
    floor = [
        {"job": "A", "step": 10, "start": 0, "end": 2},
        {"job": "A", "step": 20, "start": 2, "end": 14},
    ]
    assert replanned(shop, shop, now=5, begun=floor).ends == [[2, 14]]


def test_a_breakdown_never_makes_work_count_as_begun_earlier_than_planned():
    steps = ("10", "Saw", 10, (2, 1)), ("20", "Mill", 5, None)  # the mill is to start at 6
    schedule = replanned(one_order(*steps), one_order(*steps, closed=[(4, 30)]), now=20)
    assert schedule.starts[0][1] >= 6


def test_steps_that_a_running_one_has_overtaken_can_be_frozen():
    shop = one_order(*((label, "Saw", 4, None) for label in ("10", "20", "30")))
    floor = [{"job": "A", "step": 30, "start": 0}]
    assert replanned(shop, shop, now=2, begun=floor, freeze=8).starts == [[4, 8, 0]]


def test_a_worker_who_was_reported_at_two_machines_stays_at_both():
    builder = jsscore.ShopBuilder()
    crew = [builder.add_worker("Ann"), builder.add_worker("Ben")]
    for name in "AB":
        builder.add_operation(builder.add_job(name), {builder.add_machine(name): 9}, needs=[crew])
    shop, budget = builder.build(), {"seed": 1, "evaluations": 10}
    floor = [{"job": name, "step": 1, "start": 0, "workers": "Ann"} for name in "AB"]
    reported = jsscore.replan(shop, None, now=2, begun=floor, **budget)
    assert jsscore.replan(shop, reported, now=3, **budget).front[0].resources == [[[0]], [[0]]]
