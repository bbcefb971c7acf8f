"""The anneal in which jobs may overlap."""

import numpy as np
import pytest

import jsscore
from core import entry_points
from core.entry_points import BOTH, SECOND, anneal_lagrangian, anneal_replicas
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


def points(outcome):
    return [(*scored, sequence.tolist()) for *scored, sequence in [outcome.best, *outcome.found]]


@pytest.mark.parametrize("longest", [2, 99, 10**14])
@pytest.mark.parametrize("cell", [1e-9, 0.1, 50], ids=["too fine", "usual", "too coarse"])
@pytest.mark.parametrize("horizon", [0, 25], ids=["too short", "ample"])
def test_every_path_gives_the_same_true_schedules(anneal, longest, cell, horizon):
    for seed, objectives in enumerate(PAIRS):
        shop = random_shop(seed, jobs=2 + seed % 9, machines=4, steps=7, longest=longest)
        start, grid = task(shop, objectives, 5, seed), (cell * longest, horizon * longest)
        plain, *others = (
            points(anneal(start, BOTH, BOTH, *grid, seed % 5 / 4, simd))
            for simd in range(len(AVAILABLE))
        )
        assert others == [plain] * len(others)
        for *scored, sequence in plain:
            assert tuple(scored) == totals(shop, objectives, completions(shop, sequence))


def test_one_machine_ends_up_with_the_shortest_job_first(anneal):
    shop = Instance([[(0, duration)] for duration in (32, 4, 64, 16, 8)])
    best = anneal(task(shop, DEFAULT, 300), SECOND, SECOND, 1, 140, 0, 0).best
    assert best.sequence.tolist() == [1, 4, 3, 0, 2]


def test_weights_reverse_that_order(anneal):
    shop = Instance([[(0, 8)], [(0, 16)], [(0, 32)]], weights=[1, 6, 36])
    start = task(shop, ("makespan", "weighted_flow_time"), 300)
    best = anneal(start, SECOND, (0, 0.1, 0, 0, 0), 1, 70, 0, 0).best
    assert best.sequence.tolist() == [2, 1, 0]


def test_a_cap_trades_flow_time_for_makespan(anneal):
    start = task(jsscore.load("la31"), DEFAULT, 300)
    free, capped = (
        anneal(start, SECOND, (0, 1, cap, 12, 0), 11, 2400, 0, len(AVAILABLE) - 1).best
        for cap in (2400, 1650)
    )
    assert capped.first < free.first
    assert capped.second > free.second


def test_the_beginning_is_kept_and_the_rest_improved(anneal):
    shop = square_shop(1, 10, 10)
    problem = Problem(shop, DEFAULT)
    before = problem.point(problem.by_rule("lpt"))
    start, starts = (
        entry_points.task(problem, before.sequence, 100),
        problem.starts(before.sequence),
    )
    early = starts < 0.4 * before.first

    def unchanged(kept):
        best = anneal(start, SECOND, SECOND, 1, before.first, kept, 0).best
        assert best.second < before.second
        return (problem.starts(best.sequence) == starts)[early].mean()

    assert unchanged(0.5) == 1
    assert unchanged(0) < 0.5


@pytest.mark.parametrize("grid", [(0, 9), (-1, 9), (np.nan, 9), (1, -1), (1, np.inf), (1, np.nan)])
def test_a_broken_grid_is_refused(anneal, grid):
    with pytest.raises(ValueError, match="out of range"):
        anneal(task(Instance([[(0, 1)]]), DEFAULT, 1), BOTH, BOTH, *grid, 0, 0)
