import numpy as np
import pytest

import jsscore
from core.entry_points import (
    BOTH,
    RULE,
    anneal_critical_path,
    anneal_dispatching,
    anneal_neighbourhood,
    each_path,
    every_anneal,
    grid,
    task,
)
from jsscore.search.problem import Problem
from oracles import (
    DEFAULT,
    PAIRS,
    brute_force,
    completions,
    random_sequence,
    random_shop,
    square_shop,
    totals,
)


@pytest.mark.parametrize("quota", [0, 1, 2, 50])
def test_every_anneal_of_the_fast_method_keeps_its_quota(quota):
    problem = Problem(jsscore.load("ft06"), DEFAULT)
    start = task(problem, problem.by_rule("spt"), quota)
    outcomes = every_anneal(problem, start, 1, grid(BOTH, 1, 60), 0)
    assert [outcome.evaluations for outcome in outcomes] == [quota] * 6


def test_the_dispatching_anneal_learns_to_favour_long_jobs_for_the_makespan():
    problem = Problem(square_shop(1, 40, 40), DEFAULT)
    start = task(problem, problem.by_rule("spt"), evaluations=400)
    short_first = (*RULE[:-3], 0, 0.1, 0)
    _, rule = anneal_dispatching(start, problem, (1, 0, 0, 0, 0), short_first)
    assert sum(rule[-3:]) < 0  # the factors on the work that is left


@each_path
def test_a_sweep_reports_true_totals_although_its_list_of_moves_ages(simd):
    for seed, objectives in enumerate(PAIRS):
        shop = random_shop(seed, jobs=40, machines=6, steps=12, longest=[3, 99, 10**6][seed % 3])
        start = task(Problem(shop, objectives), np.array(random_sequence(shop, seed), np.int32))
        outcome = anneal_neighbourhood(start._replace(evaluations=3000), BOTH, 5, 1, simd)
        assert outcome.evaluations == 3000
        for *scored, sequence in [outcome.best, *outcome.found]:
            assert tuple(scored) == totals(shop, objectives, completions(shop, sequence.tolist()))


@pytest.mark.parametrize("longest", [9, 10**14])
def test_the_critical_path_anneal_finds_the_least_greatest_tardiness(longest):
    objectives = ("max_tardiness", "makespan")
    for seed in range(20):
        shop = random_shop(seed, jobs=4, longest=longest)
        start = task(Problem(shop, objectives), np.array(random_sequence(shop, seed), np.int32))
        best = anneal_critical_path(start._replace(evaluations=2000), longest / 4).best
        assert best.first == brute_force(shop, objectives)[0][0], seed


@pytest.mark.parametrize("seed", range(5))
def test_critical_path_moves_go_on_where_no_single_move_saves_a_setup(seed):
    # One machine, and three families in a ring: any other change of family costs far more.
    families = "abcabcabc"
    times = [(a, b, 1 if a + b in "abca" else 50) for a in "abc" for b in "abc" if a != b]
    jobs = [[{"options": [(0, 10)], "family": family}] for family in families]
    problem = Problem(jsscore.Instance(jobs, setups=[{"times": times}]), ("makespan", "makespan"))
    start = np.arange(len(families), dtype=np.int32)
    outcome = anneal_critical_path(task(problem, start, evaluations=2000, seed=seed), 3)
    assert outcome.best.first == 10 * len(families) + 2
