"""The core on the general shop, against the model's rules applied one tick at a time."""

import numpy as np
import pytest

from core.entry_points import (
    BOTH,
    GIVEN,
    anneal_critical_path,
    anneal_lagrangian,
    anneal_neighbourhood,
    each_path,
    task,
)
from general_shops import FEATURES, MIXES, PAIRS, GeneralShop
from jsscore import Instance
from jsscore.core.anneals.dispatching import anneal_dispatching
from jsscore.core.anneals.reinsertion import anneal_reinsertion
from jsscore.core.moves.relink import relink
from jsscore.core.moves.scoring import score_neighbours
from jsscore.search import shop_arrays
from jsscore.search.fast.traits import traits_of
from jsscore.search.problem import Problem
from jsscore.search.simd import AVAILABLE

each_mix = pytest.mark.parametrize("features", MIXES, ids="+".join)
# Which give lanes of 16 bits, of 16 that saturate, of 32 and of 64.
SCALES = (1, 150, 10**4, 10**11)


def cases(features, count, jobs=9):
    for seed in range(count):
        shop = GeneralShop(seed, features, jobs, machines=4, steps=6, scale=SCALES[seed % 4])
        pair = PAIRS[(5 * seed + MIXES.index(features)) % len(PAIRS)]
        if shop.instance._flat.features:
            yield (
                shop,
                pair,
                Problem(shop.instance, pair),
                np.array(shop.random_sequence(seed), np.int32),
            )


def assert_true(shop, pair, points):
    for *totals, sequence in points:
        assert tuple(totals) == shop.decode(sequence, pair)[0]


@each_mix
def test_decoding_gives_the_models_starts_and_ends(features):
    for shop, pair, problem, sequence in cases(features, 12):
        totals, starts = shop.decode(sequence, pair)
        schedule = problem.schedule(sequence)
        assert (problem.point(sequence)[:2], schedule.starts) == (totals, starts)
        assert schedule.completions == problem.completions(sequence).tolist()


@each_mix
def test_each_lane_of_each_path_equals_a_full_decode(features):
    counts = []
    for shop, pair, problem, sequence in cases(features, 12):
        plain, *others = (
            score_neighbours(problem.shop, sequence, GIVEN.neighbourhood, simd, 100)
            for simd in range(len(AVAILABLE))
        )
        assert_true(shop, pair, plain)
        assert all([each[:2] for each in other] == [each[:2] for each in plain] for other in others)
        counts.append(len(plain))
    assert max(counts) > 32  # several passes, even in the widest vector


@each_path
@pytest.mark.parametrize("closed_until", [2**15 - 9, 2**15, 2**31 - 9, 2**31, 2**60])
def test_a_neighbour_that_meets_a_break_beyond_its_lane(simd, closed_until):
    calendar = {"machines": [1], "closed": [[7, closed_until]]}
    problem = Problem(
        Instance([[(0, 2), (1, 4)], [(0, 3)]], calendars=[calendar]), ("makespan", "mean_flow_time")
    )
    [neighbour] = score_neighbours(
        problem.shop, np.array([0, 0, 1], np.int32), GIVEN.neighbourhood, simd, 9
    )
    assert neighbour[:2] == (closed_until + 2, closed_until + 5)


def test_times_beyond_the_table_of_breaks_are_as_exact(monkeypatch):
    monkeypatch.setattr(shop_arrays, "BREAKS_AN_OPTION", 0.1)
    for shop, pair, problem, sequence in cases(FEATURES, 12):
        assert_true(
            shop, pair, score_neighbours(problem.shop, sequence, GIVEN.neighbourhood, 0, 50)
        )


@each_mix
def test_every_anneal_reports_true_totals_and_keeps_its_quota(features):
    simd = len(AVAILABLE) - 1
    for shop, pair, problem, sequence in cases(features, 4, jobs=16):
        heat, start = 2.0 * shop.scale, task(problem, sequence, 60)
        rule = (*GIVEN.dispatching.factors, *GIVEN.dispatching.for_a_sum), [0] * 16, 0.3
        outcomes = [
            anneal_neighbourhood(start._replace(evaluations=3000), BOTH, heat, heat, simd),
            anneal_reinsertion(start, GIVEN.reinsertion, BOTH, heat, heat, simd),
            anneal_dispatching(start, GIVEN.dispatching, BOTH, traits_of(problem), rule, heat)[0],
        ]
        assert [outcome.evaluations for outcome in outcomes] == [3000, 60, 60]
        if not problem.flat.is_timed:
            outcomes.append(anneal_critical_path(start, heat))
        if {*features} <= {"alternatives", "waits"}:
            outcomes.append(
                anneal_lagrangian(start, BOTH, BOTH, shop.scale, 90 * shop.scale, 0.2, simd)
            )
        other = np.array(shop.random_sequence(99), np.int32)
        between = problem.point(relink(problem.shop, sequence, other, 0.5, 1))
        assert_true(
            shop, pair, [between, *(p for each in outcomes for p in (each.best, *each.found))]
        )


@pytest.mark.parametrize("sequence", [[1, 0], [4, 1], [0, 3], [-2, 1]])
def test_the_core_refuses_a_job_before_its_parts_and_an_option_that_there_is_not(sequence):
    shop = Instance([[{"options": [(0, 1), (1, 2)]}], [(0, 1)]], after=[[], [0]])
    problem = Problem(shop, ("makespan",))
    assert problem.point(np.array([2, 1], np.int32)).first == 3
    with pytest.raises(ValueError, match="a sequence holds"):
        problem.point(np.array(sequence, np.int32))
