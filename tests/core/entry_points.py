"""The core's anneals at their default parameters."""

import math

import numpy as np
import pytest

from jsscore.core.anneals import (
    critical_path,
    dispatching,
    lagrangian,
    neighbourhood,
    reinsertion,
    replicated,
)
from jsscore.core.anneals.chain import Task
from jsscore.model.schedule_arrays import Placement, slots
from jsscore.search.fast.grid import Grid
from jsscore.search.fast.parameters import Parameters
from jsscore.search.fast.rules import traits_of
from jsscore.search.simd import AVAILABLE

DEFAULTS = Parameters()
BOTH, SECOND = (1, 1, 0, 0, 0), (0, 1, 0, 0, 0)  # scalarisations
RULE = (*DEFAULTS.dispatching.factors, *DEFAULTS.dispatching.for_a_sum)
each_path = pytest.mark.parametrize("simd", range(len(AVAILABLE)), ids=AVAILABLE)


def task(problem, start, evaluations=100, seed=1, banked=False):
    return Task(
        problem.banked_shop if banked else problem.shop, start, seed, 1, evaluations, [], bool
    )


def sequence_of(problem, plan):
    """A plan has each operation's (job, step, option, resources), in the order of placing."""
    whole, entries = problem.whole, sorted((*entry, turn) for turn, entry in enumerate(plan))
    *_, choices, resources, turns = zip(*entries, strict=True)
    options = whole.first_option[:-1] + np.array(choices, np.int32)
    rows = slots(whole, resources) if whole.n_slots else None
    return problem.sequence_of_whole(Placement(np.array(turns), options, None, rows))


def plan_of(problem, sequence):
    sequence = np.array(sequence, np.int32)
    flat, whole, schedule = problem.flat, problem.whole, problem.schedule(sequence)
    next_op, plan = flat.first.tolist(), []
    for job in (sequence[: problem.n_operations] % problem.n_jobs).tolist():
        option = flat.whole_options[flat.first_option[next_op[job]]]
        next_op[job] += 1
        if option >= 0:
            op = whole.operation[option]
            job, step = int(whole.job[op]), int(whole.step[op])
            plan.append(
                (job, step, schedule.options[job][step], tuple(schedule.resources[job][step]))
            )
    return plan


def grid(own, cell, horizon, fixed=0):
    return Grid(own, begin=0, cell=cell, horizon=horizon, fixed=fixed)


def anneal_neighbourhood(task, *others):
    return neighbourhood.anneal_neighbourhood(task, DEFAULTS.neighbourhood, *others)


def anneal_reinsertion(task, *others):
    return reinsertion.anneal_reinsertion(task, DEFAULTS.reinsertion, *others)


def anneal_critical_path(task, temperature):
    parameters = DEFAULTS.critical_path
    return critical_path.anneal_critical_path(task, parameters, temperature, 0, math.inf)


def anneal_lagrangian(task, whole, grid, simd):
    return lagrangian.anneal_lagrangian(task, DEFAULTS.lagrangian, whole, grid, simd)


def anneal_replicas(task, whole, grid, simd):
    return replicated.anneal_replicas(task, DEFAULTS.lagrangian, whole, grid, simd)[0]


def anneal_dispatching(task, problem, scalarisation, rule=RULE):
    start, traits = (rule, [0] * problem.n_jobs, problem.flat.duration), traits_of(problem)
    return dispatching.anneal_dispatching(task, DEFAULTS.dispatching, scalarisation, traits, start)


def every_anneal(problem, start, temperature, grid, simd):
    """The outcome of each, from the same task."""
    return [
        anneal_critical_path(start, temperature),
        anneal_neighbourhood(start, BOTH, temperature, temperature, simd),
        anneal_reinsertion(start, BOTH, temperature, simd),
        anneal_dispatching(start, problem, BOTH)[0],
        anneal_lagrangian(start, BOTH, grid, simd),
        anneal_replicas(start, BOTH, grid, simd),
    ]


def points(*outcomes):
    return [
        (*totals, sequence.tolist())
        for outcome in outcomes
        for *totals, sequence in [outcome.best, *outcome.found]
    ]
