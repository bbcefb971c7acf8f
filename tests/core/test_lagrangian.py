"""The anneal in which jobs may overlap."""

import numpy as np
import pytest

import jsscore
from core import entry_points
from core.entry_points import BOTH, SECOND, anneal_lagrangian
from jsscore import Instance
from jsscore.search.problem import Problem
from jsscore.search.simd import AVAILABLE
from oracles import DEFAULT, PAIRS, completions, random_sequence, random_shop, square_shop, totals


def task(shop, objectives, evaluations, seed=1):
    start = np.array(random_sequence(shop, seed), np.int32)
    return entry_points.task(Problem(shop, objectives), start, evaluations, seed)


def points(outcome):
    return [(*scored, sequence.tolist()) for *scored, sequence in [outcome.best, *outcome.found]]


@pytest.mark.parametrize("longest", [2, 99, 10**14])
@pytest.mark.parametrize("cell", [1e-9, 0.1, 50], ids=["too fine", "usual", "too coarse"])
@pytest.mark.parametrize("horizon", [0, 25], ids=["too short", "ample"])
def test_every_path_gives_the_same_true_schedules(longest, cell, horizon):
    for seed, objectives in enumerate(PAIRS):
        shop = random_shop(seed, jobs=2 + seed % 9, machines=4, steps=7, longest=longest)
        start, grid = task(shop, objectives, 5, seed), (cell * longest, horizon * longest)
        plain, *others = (
            points(anneal_lagrangian(start, BOTH, BOTH, *grid, seed % 5 / 4, simd))
            for simd in range(len(AVAILABLE))
        )
        assert others == [plain] * len(others)
        for *scored, sequence in plain:
            assert tuple(scored) == totals(shop, objectives, completions(shop, sequence))


def test_one_machine_ends_up_with_the_shortest_job_first():
    shop = Instance([[(0, duration)] for duration in (32, 4, 64, 16, 8)])
    best = anneal_lagrangian(task(shop, DEFAULT, 300), SECOND, SECOND, 1, 140, 0, 0).best
    assert best.sequence.tolist() == [1, 4, 3, 0, 2]


def test_weights_reverse_that_order():
    shop = Instance([[(0, 8)], [(0, 16)], [(0, 32)]], weights=[1, 6, 36])
    start = task(shop, ("makespan", "weighted_flow_time"), 300)
    best = anneal_lagrangian(start, SECOND, (0, 0.1, 0, 0, 0), 1, 70, 0, 0).best
    assert best.sequence.tolist() == [2, 1, 0]


def test_a_cap_trades_flow_time_for_makespan():
    start = task(jsscore.load("la31"), DEFAULT, 300)
    free, capped = (
        anneal_lagrangian(start, SECOND, (0, 1, cap, 12, 0), 11, 2400, 0, len(AVAILABLE) - 1).best
        for cap in (2400, 1650)
    )
    assert capped.first < free.first
    assert capped.second > free.second


def test_the_beginning_is_kept_and_the_rest_improved():
    shop = square_shop(1, 10, 10)
    problem, start = Problem(shop, DEFAULT), task(shop, DEFAULT, 100)
    before, starts = problem.point(start.start), problem.starts(start.start)
    best = anneal_lagrangian(start, SECOND, SECOND, 1, before.first, 0.5, 0).best
    early = starts < 0.4 * before.first
    assert problem.starts(best.sequence)[early].tolist() == starts[early].tolist()
    assert best.second < before.second


@pytest.mark.parametrize("grid", [(0, 9), (-1, 9), (np.nan, 9), (1, -1), (1, np.inf), (1, np.nan)])
def test_a_broken_grid_is_refused(grid):
    with pytest.raises(ValueError, match="out of range"):
        anneal_lagrangian(task(Instance([[(0, 1)]]), DEFAULT, 1), BOTH, BOTH, *grid, 0, 0)
