import numpy as np
import pytest

import jsscore
from core.entry_points import (
    BOTH,
    anneal_critical_path,
    anneal_lagrangian,
    anneal_neighbourhood,
    anneal_priorities,
    anneal_replicas,
    each_path,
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
    outcomes = [
        anneal_neighbourhood(start, BOTH, 1, 1, 0),
        anneal_critical_path(start, 1),
        anneal_replicas(start, BOTH, BOTH, 1, 60, 0, 0),
        anneal_lagrangian(start, BOTH, BOTH, 1, 60, 0, 0),
        anneal_priorities(start, BOTH, (0.2, 0, 1), [0] * 6, 1, 0, 0)[0],
    ]
    assert [outcome.evaluations for outcome in outcomes] == [quota] * 5


def test_the_priority_anneal_learns_to_favour_long_jobs_for_the_makespan():
    problem = Problem(square_shop(1, 40, 40), DEFAULT)
    start = task(problem, problem.by_rule("spt"), evaluations=40)
    _, rule = anneal_priorities(start, (1, 0, 0, 0, 0), (0.2, 0.02, 1), [0] * 40, 1, 0, 0)
    assert rule[1] < 0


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


@each_path
def test_the_priority_anneal_keeps_the_beginning_and_improves_the_rest(simd):
    shop = square_shop(1, 10, 10)
    problem, start = Problem(shop, DEFAULT), np.array(random_sequence(shop, 1), np.int32)
    outcome, _ = anneal_priorities(
        task(problem, start), BOTH, (0.2, 0, 9), [0.5] * 10, 1, 0.4, simd
    )
    assert outcome.best.sequence[:40].tolist() == start[:40].tolist()
    assert outcome.best.second < problem.point(start).second
