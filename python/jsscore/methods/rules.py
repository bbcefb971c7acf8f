"""Dispatching rules with free parameters, from which the fast method builds new schedules."""

from random import Random
from typing import NamedTuple

import numpy as np

from jsscore._dispatch import dispatch
from jsscore._walk import Point
from jsscore.flat import Floats, Ticks
from jsscore.problem import Problem


class Rule(NamedTuple):
    """An operation's handicap, in ticks, is the sum of three terms. The least goes first."""

    duration: float  # times its duration
    remaining: float  # times the work left in its job
    spread: float  # times its job's bias, which lies from 0 to 1


def random_rule(problem: Problem, share: float, random: Random) -> Rule:
    """For an aim that gives `share` to the first objective."""
    first, second = (each.is_maximum for each in problem.objectives)
    on_the_worst_job = share * first + (1 - share) * second  # then long jobs must not wait
    return Rule(
        random.uniform(0.15, 0.4),
        0.005 - on_the_worst_job * random.uniform(0, 0.08),
        random.uniform(0.35, 0.7) * problem.flat.mean_duration,
    )


def near(rule: Rule, random: Random) -> Rule:
    return Rule(*(value * 2 ** random.uniform(-1, 1) for value in rule))


def first_bias(problem: Problem, share: float, random: Random) -> Floats:
    """The order of jobs that the textbook suggests for one of the objectives."""
    flat = problem.flat
    sums = [each for each in problem.objectives if each.form != "makespan"]
    objective = sums[0 if random.random() < share else -1]
    if objective.against == "due" and random.random() < 0.7:
        return ranked(objective.dates(flat))
    return ranked(flat.work / (objective.weights(flat) + 1e-9))


def ranked(keys: Floats | Ticks) -> Floats:
    """Evenly spaced biases, in the order of the keys."""
    return keys.argsort(kind="stable").argsort() / len(keys)


def without_delay(problem: Problem, rule: Rule, bias: Floats) -> Point:
    """Unlike a rollout, this never keeps a machine waiting, and takes time near linear."""
    flat = problem.flat
    handicap = rule.duration * flat.duration + rule.remaining * flat.remaining
    handicap += rule.spread * bias[flat.job]
    rank = (handicap * (2**52 / (np.abs(handicap).max() + 1))).astype(np.int64)
    return problem.point(dispatch(problem.shop, rank))
