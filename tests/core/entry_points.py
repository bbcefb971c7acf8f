"""The core's anneals at their default parameters."""

import math

import pytest

from jsscore.core.anneals import critical_path, lagrangian, neighbourhood, priorities, replicated
from jsscore.core.anneals.chain import Task
from jsscore.search.fast.parameters import Parameters
from jsscore.search.simd import AVAILABLE

GIVEN = Parameters()
BOTH, SECOND = (1, 1, 0, 0, 0), (0, 1, 0, 0, 0)  # scalarisations
each_path = pytest.mark.parametrize("simd", range(len(AVAILABLE)), ids=AVAILABLE)


def task(problem, start, evaluations=100, seed=1):
    return Task(problem.shop, start, seed, 1, evaluations, [], bool)


def anneal_neighbourhood(task, *others):
    return neighbourhood.anneal_neighbourhood(task, GIVEN.neighbourhood, *others)


def anneal_critical_path(task, temperature, free_delay=math.inf):
    return critical_path.anneal_critical_path(task, GIVEN.critical_path, temperature, 0, free_delay)


def anneal_lagrangian(task, whole, own, cell, horizon, kept, simd):
    grid = own, cell, horizon, kept
    return lagrangian.anneal_lagrangian(task, GIVEN.lagrangian, whole, grid, simd)


def anneal_replicas(task, whole, own, cell, horizon, kept, simd):
    grid = own, cell, horizon, kept
    return replicated.anneal_replicas(task, GIVEN.replicas, whole, grid, simd)[0]


def anneal_priorities(task, scalarisation, rule, bias, hot, kept, simd):
    start = rule, bias, kept
    return priorities.anneal_priorities(task, GIVEN.priorities, scalarisation, start, hot, simd)
