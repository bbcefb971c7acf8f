"""The builder and the typed jobs and machines, against shops that are written by index."""

import pytest

from general_shops import FEATURES, GeneralShop
from jsscore import Calendar, Instance, InstanceError, ShopBuilder, solve
from jsscore.model.composition import instance_of, jobs_of, machines_of, resources_of


@pytest.fixture
def builder():
    shop = ShopBuilder()
    shop.add_machine("saw", calendar=Calendar(open=[(8, 16)], period=24, pausing=False))
    shop.add_operation(shop.add_job("A", due=9), {"saw": 3}, label=10)
    return shop


@pytest.fixture
def staffed(builder):
    builder.add_worker("Ann", calendar=Calendar(open=[(6, 14)], period=24))
    builder.add_worker("Bo", calendar=Calendar(open=[(16, 22)], period=24))
    builder.add_tool("jig")
    return builder


def test_it_builds_the_shop_that_is_written_by_index(builder):
    paint = builder.add_machine("paint", setups={(None, "red"): 2})
    job = builder.add_job("B", release=1, due=20, weight=2, after=["A"])
    builder.add_operation(job, {paint: 1.5, "saw": 7}, family="red", wait=2)
    assert builder.build() == Instance(
        [[(0, 3)], [{"options": [(1, 1.5), (0, 7)], "family": "red", "wait": 2}]],
        job_names=["A", "B"],
        machine_names=["saw", "paint"],
        release_dates=[0, 1],
        due_dates=[9, 20],
        weights=[1, 2],
        after=[[], [0]],
        setups=[{"machines": [1], "times": [(None, "red", 2)]}],
        calendars=[{"machines": [0], "open": [(8, 16)], "period": 24, "pausing": False}],
    )
    assert solve(builder.build(), objectives="makespan", seed=1, evaluations=2000).front[
        0
    ].rows() == [
        {"job": "A", "step": 1, "label": "10", "machine": "saw", "start": 8, "end": 11},
        {"job": "B", "step": 1, "label": "1", "machine": "paint", "start": 11, "end": 12.5},
    ]


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda b: b.add_machine("x", setups={"red": 2}), r"must be \(from, to\), not .red."),
        (lambda b: b.add_operation(b.add_machine("x"), {}), 'job is needed here, not machine "x"'),
        (lambda b: b.add_operation(b.add_job(7), {"saw": -1}), 'machine "saw", duration -1'),
        (lambda _: ShopBuilder(unit="fortnight"), "fortnight"),
        (lambda b: b.add_machine("saw"), 'has a machine "saw" already'),
        (lambda b: b.add_machine("m", calendar=Calendar(open=[(1, 2)])), 'machine "m": .* go together'),
        (lambda b: b.add_machine("m", setups={("a", "b"): -1}), 'machine "m": set-up time -1 is negative'),
        (lambda b: b.add_job("B", after=["C"]), 'job "B": the shop has no job "C"'),
        (lambda b: b.add_job("B", quantity=float("nan")), 'job "B": quantity nan is neither'),
        (lambda b: b.add_job("B"), 'job "B" has no operations'),
        (lambda b: b.add_operation("A", {"drill": 1}), 'job "A", step 2: the shop has no machine "drill"'),
        (lambda b: b.add_operation("A", {"saw": -1}, label="Cut"), 'job "A", step "Cut": on machine "saw", duration -1 is negative'),
        (lambda b: b.add_operation("A", {"saw": 9}, label=20), 'job "A", step "20" takes 9 on machine "saw"'),
    ],
)  # fmt: skip
def test_a_mistake_is_refused_by_name(builder, mistake, message):
    with pytest.raises(InstanceError, match=message):
        mistake(builder)
        builder.build()


def test_it_builds_workers_tools_and_branches_as_they_are_written_by_index(staffed):
    mill, job = staffed.add_machine("mill"), staffed.add_job("B")
    clamp = staffed.add_tool("clamp")
    staffed.add_operation(
        job, {mill: 6}, needs=[{"any": ["Ann", "Bo"], "for": 1}, clamp], overlap=(2, 1)
    )
    durations = {(mill, "Ann"): 4, (mill, "Bo"): 5, "saw": 7}
    staffed.add_operation(job, durations, label="Face", costs={("mill", "Bo"): 2.5, "saw": 9})
    staffed.add_operation(job, {mill: 2}, needs=[["jig", clamp]], after=[], release=3)
    staffed.add_operation(job, {mill: 1}, after=["Face", 3])
    by_worker = [
        {"machine": 1, "duration": 4, "needs": [{"any": [0]}]},
        {"machine": 1, "duration": 5, "cost": 2.5, "needs": [{"any": [1]}]},
        {"machine": 0, "duration": 7, "cost": 9},
    ]
    route = [
        {
            "options": [(1, 6)],
            "needs": [{"any": [0, 1], "for": 1}, {"any": [3]}],
            "overlap": (2, 1),
        },
        {"options": by_worker},
        {"options": [(1, 2)], "needs": [{"any": [2, 3]}], "after": [], "release": 3},
        {"options": [(1, 1)], "after": [1, 2]},
    ]
    assert staffed.build() == Instance(
        [[(0, 3)], route],
        job_names=["A", "B"],
        machine_names=["saw", "mill"],
        resource_names=["Ann", "Bo", "jig", "clamp"],
        due_dates=[9, None],
        calendars=[
            {"machines": [0], "open": [(8, 16)], "period": 24, "pausing": False},
            {"resources": [0], "open": [(6, 14)], "period": 24},
            {"resources": [1], "open": [(16, 22)], "period": 24},
        ],
    )
    assert staffed.build().labels["tools"] == (2, 3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"needs": ["Cy"]}, 'no worker or tool "Cy"; add it with add_worker or add_tool'),
        ({"needs": "Ann"}, "needs must be a list"),
        ({"needs": [[]]}, "must list at least one"),
        ({"needs": [{"any": "Ann", "for": -1}]}, '"for" -1 is negative'),
        ({"needs": [{"all": ["Ann"]}]}, 'key "all" is none of any, for'),
        ({"needs": [["Ann", "Bo"]] * 3}, "3 needs, each for a different .*Ann.*Bo"),
        ({"durations": {("saw", "Ann"): 1}, "needs": ["Ann"]}, "2 needs, each for a different"),
        ({"durations": {("saw", "Ann"): -1}}, 'on machine "saw" with worker "Ann", duration -1'),
        ({"durations": {("Ann", "saw"): 1}}, 'no machine "Ann"'),
        (
            {"costs": {("saw", "jig"): 1}},
            'machine "saw" with tool "jig" has a cost, but no duration',
        ),
        ({"costs": {"saw": "dear"}}, 'on machine "saw", cost "dear"'),
        ({"costs": 5}, "costs must be a dictionary"),
        ({"overlap": (1, 0)}, "must be above 0"),
        ({"overlap": 1}, "overlap must be a list"),
        ({"after": [20]}, 'no earlier step "20"'),
        ({"release": -1}, "release -1 is negative"),
    ],
)
def test_a_mistake_in_an_operation_is_refused_at_once(staffed, arguments, message):
    before = staffed.build()
    with pytest.raises(InstanceError, match=f'job "A", step 2: .*{message}'):
        staffed.add_operation("A", **{"durations": {"saw": 1}} | arguments)
    assert staffed.build() == before


def test_mistakes_about_workers_and_steps_are_refused_by_name(staffed):
    with pytest.raises(InstanceError, match='add_tool: the shop has a worker "Ann" already'):
        staffed.add_tool("Ann")
    with pytest.raises(InstanceError, match='worker "Cy": pausing belongs in'):
        staffed.add_worker("Cy", calendar=Calendar(pausing=False))
    with pytest.raises(InstanceError, match='a worker or tool is needed here, not machine "mill"'):
        staffed.add_operation("A", {"saw": 1}, needs=[staffed.add_machine("mill")])
    staffed.add_operation("A", {"saw": 1}, label=10, needs=["Bo"])
    with pytest.raises(InstanceError, match='several steps of the job are labelled "10"'):
        staffed.add_operation("A", {"saw": 1}, after=[10])
    with pytest.raises(InstanceError, match='"saw" and "Bo", which are never open together'):
        staffed.build()


@pytest.mark.parametrize("seed", range(5))
def test_a_shop_that_is_taken_apart_goes_together_again(seed):
    shop = GeneralShop(seed, FEATURES, jobs=8).instance
    assert instance_of(jobs_of(shop), machines_of(shop), resources_of(shop)) == shop


def test_a_calendar_keeps_stretches_that_come_from_an_iterator(builder):
    builder.add_machine("oven", calendar=Calendar(closed=zip([1], [2], strict=True)))
    assert builder.build().calendars[1]["closed"] == ((1, 2),)


def test_whole_numbers_serve_as_names():
    builder = ShopBuilder()
    builder.add_machine(7)
    builder.add_job(1001)
    builder.add_operation(1001, {7: 3})
    shop = builder.build()
    assert (shop.job_names, shop.machine_names) == (("1001",), ("7",))


def test_a_family_that_only_setups_name_is_warned_of():
    builder = ShopBuilder()
    booth = builder.add_machine("booth", setups={(None, "red"): 1, ("red", "blu"): 2})
    for family in ("red", "blue"):
        builder.add_operation(builder.add_job(family), {booth: 1}, family=family)
    with pytest.warns(UserWarning, match=r"no operation has: \W*blu\W*$"):
        builder.build()


def test_a_calendar_keeps_its_stretches_when_the_lists_change():
    hours = [[8, 16]]
    calendar = Calendar(open=hours, period=24)
    hours[0][1] = 9
    assert calendar.open == ((8, 16),)
