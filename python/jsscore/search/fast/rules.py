"""Dispatching rules with free parameters, from which the fast method builds new schedules."""

from random import Random
from typing import TypeAlias

import numpy as np

from jsscore.core.anneals.chain import Point
from jsscore.core.schedule.balance import balanced
from jsscore.model.arrays import Floats, Indices, Ticks
from jsscore.search.fast.parameters import PriorityParameters
from jsscore.search.problem import Problem

# The factors of an operation's handicap; the least goes first. In the textbook shop they are on its
# duration, on the work left in its job, and on its job's bias, which lies from 0 to 1.
Rule: TypeAlias = tuple[float, ...]


def random_rule(problem: Problem, weight: float, given: PriorityParameters, random: Random) -> Rule:
    """For this weight on the first objective."""
    first, second = (each.form.is_maximum for each in problem.objectives)
    on_the_worst_job = weight * first + (1 - weight) * second  # then long jobs must not wait
    return (
        random.uniform(*given.duration),
        given.remaining - on_the_worst_job * random.uniform(*given.remaining_for_a_maximum),
        random.uniform(*given.spread) * problem.flat.mean_duration,
    )


def near(rule: Rule, random: Random) -> Rule:
    return tuple(value * 2 ** random.uniform(-1, 1) for value in rule)


def textbook_bias(
    problem: Problem, weight: float, given: PriorityParameters, random: Random
) -> Floats:
    """The order of jobs that the textbook suggests for one of the objectives."""
    flat = problem.flat
    sums = [each for each in problem.objectives if each.name != "makespan"] or problem.objectives
    objective = sums[0 if random.random() < weight else -1]
    if objective.against == "due" and random.random() < given.by_due_date:
        return ranked(objective.dates(flat))
    burden = flat.work / (objective.weights(flat) + 1e-9)
    if flat.features or len(burden) < given.crowded * problem.n_machines:
        return ranked(burden)
    side = problem.objectives.index(objective)
    on_the_other = weight if side else 1 - weight
    softness = given.softness * flat.mean_duration * 2 ** random.uniform(-1, 1)
    order = burden.argsort(kind="stable").astype(np.int32)
    fairness = given.fairness * on_the_other
    return np.argsort(balanced(problem.shop, order, side, softness, fairness)) / len(order)


def ranked(keys: Floats | Ticks) -> Floats:
    """Evenly spaced biases, in the order of the keys."""
    return keys.argsort(kind="stable").argsort() / len(keys)


def without_delay(problem: Problem, rule: Rule, bias: Floats) -> Point:
    """Unlike a rollout, this never keeps a machine waiting, and takes time near linear."""
    flat, (duration, remaining, spread) = problem.flat, rule
    handicap = duration * flat.duration + remaining * flat.remaining
    handicap += spread * bias[flat.job]
    rank = (handicap * (2**52 / (np.abs(handicap).max() + 1))).astype(np.int64)
    return problem.point(problem.dispatch(rank))


def reshuffled(problem: Problem, sequence: Indices, shifts: dict[int, float]) -> Indices:
    """A textbook shop, dispatched by these starts, some jobs' shifted by a share of the latest."""
    rank, first = problem.starts(sequence), problem.flat.first
    latest = int(rank.max())
    for job, share in shifts.items():
        rank[first[job] : first[job + 1]] += int(share * latest)
    return problem.dispatch(rank)
