"""The builder and the typed jobs and machines, against shops that are written by index."""

import pytest

from general_shops import FEATURES, GeneralShop
from jsscore import Calendar, Instance, InstanceError, ShopBuilder, solve
from jsscore.model.composition import instance_of, jobs_of, machines_of


@pytest.fixture
def builder():
    shop = ShopBuilder()
    shop.add_machine("saw", calendar=Calendar(open=[(8, 16)], period=24, pausing=False))
    shop.add_operation(shop.add_job("A", due=9), {"saw": 3}, label=10)
    return shop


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


@pytest.mark.parametrize("seed", range(5))
def test_a_shop_that_is_taken_apart_goes_together_again(seed):
    shop = GeneralShop(seed, FEATURES, jobs=8).instance
    assert instance_of(jobs_of(shop), machines_of(shop)) == shop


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
