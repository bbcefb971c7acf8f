"""The anneal in which jobs may overlap."""

import numpy as np
import pytest

import jsscore
from core import entry_points
from core.entry_points import BOTH, SECOND, anneal_lagrangian, anneal_replicas, grid, points
from jsscore import Instance
from jsscore.search.problem import Problem
from jsscore.search.simd import AVAILABLE
from oracles import DEFAULT, PAIRS, completions, random_sequence, random_shop, square_shop, totals


@pytest.fixture(params=[anneal_lagrangian, anneal_replicas], ids=["alone", "replicated"])
def anneal(request):
    return request.param


def task(shop, objectives, evaluations, seed=1):
    start = np.array(random_sequence(shop, seed), np.int32)
    return entry_points.task(Problem(shop, objectives), start, evaluations, seed)


@pytest.mark.parametrize("longest", [2, 99, 10**14])
@pytest.mark.parametrize("cell", [1e-9, 0.1, 50], ids=["too fine", "usual", "too coarse"])
@pytest.mark.parametrize("horizon", [0, 25], ids=["too short", "ample"])
def test_every_path_gives_the_same_true_schedules(anneal, longest, cell, horizon):
    for seed, objectives in enumerate(PAIRS):
        shop = random_shop(seed, jobs=2 + seed % 9, machines=4, steps=7, longest=longest)
        start = task(shop, objectives, 5, seed)
        cells = grid(BOTH, cell * longest, horizon * longest, seed % 5 / 4)
        plain, *others = (
            points(anneal(start, BOTH, cells, simd)) for simd in range(len(AVAILABLE))
        )
        assert others == [plain] * len(others)
        for *scored, sequence in plain:
            assert tuple(scored) == totals(shop, objectives, completions(shop, sequence))


def test_one_machine_ends_up_with_the_shortest_job_first(anneal):
    shop = Instance([[(0, duration)] for duration in (32, 4, 64, 16, 8)])
    best = anneal(task(shop, DEFAULT, 300), SECOND, grid(SECOND, 1, 140), 0).best
    assert best.sequence.tolist() == [1, 4, 3, 0, 2]


def test_weights_reverse_that_order(anneal):
    shop = Instance([[(0, 8)], [(0, 16)], [(0, 32)]], weights=[1, 6, 36])
    start = task(shop, ("makespan", "weighted_flow_time"), 300)
    best = anneal(start, SECOND, grid((0, 0.1, 0, 0, 0), 1, 70), 0).best
    assert best.sequence.tolist() == [2, 1, 0]


@pytest.mark.parametrize("pausing", [True, False])
def test_the_job_that_fills_the_time_before_a_break_goes_first(anneal, pausing):
    """Without the break on the second machine, the shorter job would."""
    calendar = {"machines": [1], "closed": [[40, 140]], "pausing": pausing}
    shop = Instance([[(0, 16), (2, 8)], [(0, 24), (1, 16)]], calendars=[calendar])
    start = entry_points.task(Problem(shop, DEFAULT), np.array([0, 0, 1, 1], np.int32), 100)
    assert anneal(start, SECOND, grid(SECOND, 2, 200), 0).best.second == 40 + 48


def test_a_cap_trades_flow_time_for_makespan(anneal):
    start = task(jsscore.load("la31"), DEFAULT, 300)
    free, capped = (
        anneal(start, SECOND, grid((0, 1, cap, 12, 0), 11, 2400), len(AVAILABLE) - 1).best
        for cap in (2400, 1650)
    )
    assert capped.first < free.first
    assert capped.second > free.second


def test_the_beginning_stays_fixed_and_the_rest_improved(anneal):
    shop = square_shop(1, 10, 10)
    problem = Problem(shop, DEFAULT)
    before = problem.point(problem.by_rule("lpt"))
    start, starts = (
        entry_points.task(problem, before.sequence, 100),
        problem.starts(before.sequence),
    )
    early = starts < 0.4 * before.first

    def unchanged(fixed):
        best = anneal(start, SECOND, grid(SECOND, 1, before.first, fixed), 0).best
        assert best.second < before.second
        return (problem.starts(best.sequence) == starts)[early].mean()

    assert unchanged(0.5) == 1
    assert unchanged(0) < 0.5


@pytest.mark.parametrize("sizes", [(0, 9), (-1, 9), (np.nan, 9), (1, -1), (1, np.inf), (1, np.nan)])
def test_a_broken_grid_is_refused(anneal, sizes):
    with pytest.raises(ValueError, match="out of range"):
        anneal(task(Instance([[(0, 1)]]), DEFAULT, 1), BOTH, grid(BOTH, *sizes), 0)
