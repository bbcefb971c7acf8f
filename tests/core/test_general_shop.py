"""The core on the general shop, against the model's rules applied one tick at a time."""

from itertools import islice

import numpy as np
import pytest

from core.entry_points import (
    BOTH,
    DEFAULTS,
    anneal_critical_path,
    anneal_neighbourhood,
    each_path,
    every_anneal,
    grid,
    plan_of,
    points,
    sequence_of,
    task,
)
from fronts import faults
from general_shops import FEATURES, MIXES, PAIRS, GeneralShop, tiny_shops
from jsscore import Instance, replan
from jsscore.core.moves.relink import relink
from jsscore.core.moves.scoring import score_neighbours
from jsscore.search import shop_arrays
from jsscore.search.problem import Problem
from jsscore.search.simd import AVAILABLE
from jsscore.search.warm_start import warm_sequences

each_mix = pytest.mark.parametrize("features", MIXES, ids="+".join)
# Which give lanes of 16 bits, of 16 that saturate, of 32 and of 64.
SCALES = (1, 150, 10**4, 10**11)


def cases(features, count, jobs=9):
    for seed in range(count):
        shop = GeneralShop(seed, features, jobs, machines=4, steps=6, scale=SCALES[seed % 4])
        pair = PAIRS[(5 * seed + MIXES.index(features)) % len(PAIRS)]
        sequence = sequence_of(problem := Problem(shop.instance, pair), shop.random_plan(seed))
        yield shop, pair, problem, sequence


def assert_true(shop, problem, scored):
    pair = [objective.name for objective in problem.objectives]
    for *totals, sequence in scored:
        assert tuple(totals) == shop.decode(plan_of(problem, sequence), pair)[0]


@each_mix
def test_decoding_gives_the_models_starts_and_ends(features):
    for shop, pair, problem, sequence in cases(features, 12):
        totals, starts = shop.decode(plan_of(problem, sequence), pair)
        schedule = problem.schedule(sequence)
        assert (problem.point(sequence)[:2], schedule.starts) == (totals, starts)
        assert schedule.completions == problem.completions(sequence)[problem.flat.counted].tolist()


@each_mix
def test_each_lane_of_each_path_equals_a_full_decode(features):
    counts = []
    for index, (shop, _, problem, sequence) in enumerate(cases(features, 12)):
        core = problem.banked_shop if index % 3 else problem.shop
        plain, *others = (
            score_neighbours(core, sequence, DEFAULTS.neighbourhood, simd, 100)
            for simd in range(len(AVAILABLE))
        )
        assert_true(shop, problem, plain)
        assert all([each[:2] for each in other] == [each[:2] for each in plain] for other in others)
        counts.append(len(plain))
    assert max(counts) > 16  # several passes in most vectors
    assert max(counts) > 32 or len(features) < 3  # and even in the widest


@each_path
@pytest.mark.parametrize("closed_until", [2**15 - 9, 2**15, 2**31 - 9, 2**31, 2**60])
def test_a_neighbour_that_meets_a_break_beyond_its_lane(simd, closed_until):
    calendar = {"machines": [1], "closed": [[7, closed_until]]}
    problem = Problem(
        Instance([[(0, 2), (1, 4)], [(0, 3)]], calendars=[calendar]), ("makespan", "mean_flow_time")
    )
    [neighbour] = score_neighbours(
        problem.shop, np.array([0, 0, 1], np.int32), DEFAULTS.neighbourhood, simd, 9
    )
    assert neighbour[:2] == (closed_until + 2, closed_until + 5)


def test_times_beyond_the_table_of_breaks_are_as_exact(monkeypatch):
    monkeypatch.setattr(shop_arrays, "BREAKS_AN_OPTION", 0.1)
    for shop, _, problem, sequence in cases(FEATURES, 12):
        assert_true(
            shop, problem, score_neighbours(problem.shop, sequence, DEFAULTS.neighbourhood, 0, 50)
        )


@each_mix
def test_every_anneal_reports_the_same_true_totals_on_every_path(features):
    for index, (shop, _, problem, sequence) in enumerate(cases(features, 4, jobs=16)):
        temperature, start = 2.0 * shop.scale, task(problem, sequence, 30, banked=index != 2)
        cells = grid(BOTH, shop.scale, 90 * shop.scale, index / 5)
        scalar, *others = (
            points(*every_anneal(problem, start, temperature, cells, simd))
            for simd in range(len(AVAILABLE))
        )
        assert others == [scalar] * len(others)
        start = start._replace(evaluations=3000)
        longer = anneal_neighbourhood(start, BOTH, temperature, temperature, len(others))
        other = sequence_of(problem, shop.random_plan(99))
        between = problem.point(relink(problem.shop, sequence, other, 0.5, 1))
        assert_true(shop, problem, [between, *scalar, *points(longer)])


@each_mix
def test_every_anneal_gives_checked_schedules_around_begun_work(features):
    for shop, pair, problem, sequence in cases(features, 3, jobs=12):
        plan = problem.schedule(sequence)
        replanned = replan(shop.instance, plan, now=plan.makespan // 3, evaluations=1)
        rest = Problem(today := replanned.instance, pair)
        start = task(rest, *warm_sequences(rest, replanned.front[0]), 30)
        cells = grid(BOTH, shop.scale, plan.makespan)._replace(begin=today.now)
        for outcome in every_anneal(rest, start, shop.scale, cells, len(AVAILABLE) - 1):
            assert rest.point(outcome.best.sequence)[:2] == outcome.best[:2]
            assert faults(today, pair, [rest.schedule(outcome.best.sequence)]) == []


@each_mix
def test_the_critical_path_anneal_mostly_finds_the_least_makespan(features):
    """Its moves are estimates, and it leaves out those that could only shorten a set-up.

    The estimates are roughest where an operation's calendars are seldom open together.
    """
    found = 0
    for seed, shop in islice(tiny_shops(features), 10):
        problem = Problem(shop.instance, ("makespan",))
        start = sequence_of(problem, shop.random_plan(seed))
        best = anneal_critical_path(task(problem, start, 500, banked=True), 1).best
        found += [best[:1]] == shop.brute_force(["makespan"])
    assert found >= (7 if features == FEATURES else 8)


@pytest.mark.parametrize("sequence", [[1, 0], [4, 1], [0, 3], [-2, 1]])
def test_the_core_refuses_a_job_before_its_parts_and_an_option_that_there_is_not(sequence):
    shop = Instance([[{"options": [(0, 1), (1, 2)]}], [(0, 1)]], after=[[], [0]])
    problem = Problem(shop, ("makespan",))
    assert problem.point(np.array([2, 1], np.int32)).first == 3
    with pytest.raises(ValueError, match="a sequence holds"):
        problem.point(np.array(sequence, np.int32))
