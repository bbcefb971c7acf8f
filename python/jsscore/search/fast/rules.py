"""Dispatching rules: what they know of an operation, their factors, and orders of the jobs."""

from random import Random
from typing import NamedTuple, TypeAlias

import numpy as np

from jsscore.core.schedule.balance import balanced
from jsscore.model.arrays import Floats, Ticks
from jsscore.search.fast.parameters import DispatchingParameters
from jsscore.search.fast.scalarisations import Scalarisation, scatter
from jsscore.search.problem import Problem

Rule: TypeAlias = tuple[float, ...]  # its factors, as core/anneals/dispatching.pyx lists them

PRICE_POWER = 3  # a machine's time is worth its load to this power


class Traits(NamedTuple):
    table: Ticks  # a row an operation, in thousandths of each trait's standard deviation
    latest: Ticks  # each operation's start, for its job to be on time
    price: Ticks  # by machine: how scarce its time is, in thousandths
    mean_duration: float


def traits_of(problem: Problem) -> Traits:
    """Duration; the job's burden on busy machines for its weight, as in bottleneck dynamics (Morton
    and Pentico, 1993); its remaining time, less its due date if the greatest tardiness counts; and
    that burden itself."""
    flat, prices = problem.flat, _prices(problem)
    priced = np.minimum.reduceat(flat.duration * prices[problem.machine], flat.first_option[:-1])
    done = np.cumsum(priced)
    burden = done[flat.last][flat.job] - done + priced
    dated = [each for each in problem.objectives if each.against == "due"]
    due = dated[0].dates(flat).copy() if dated else np.zeros_like(flat.release)
    worth = np.max([each.weights(flat) * each.weighted for each in problem.objectives], axis=0)
    worth, tail = (worth / worth.mean() if worth.any() else worth + 1.0), np.zeros_like(due)
    # A part is as urgent as what it goes into.
    for job, parts in reversed(flat.parts.items()):
        own, length = list(parts), flat.remaining[flat.first[job]]
        due[own] = np.minimum(due[own], max(due[job] - length, 0))
        tail[own] = np.maximum(tail[own], tail[job] + length)
        worth[own] += worth[job] / (len(own) + 1)
    ratio = np.log((burden + burden.mean() / 10 + 1e-9) / (worth[flat.job] + 0.01))
    tail -= due * any(each.form.is_maximum for each in dated)
    columns = [flat.shortest, ratio, flat.remaining + tail[flat.job], burden]
    table = np.column_stack([1000 * (each - each.mean()) / (each.std() or 1) for each in columns])
    latest = np.maximum(due[flat.job] - flat.remaining, 0)
    return Traits(
        table.astype(np.int64), latest, (1000 * prices).astype(np.int64), flat.mean_duration
    )


def surcharges(problem: Problem, weight: float, cost: Scalarisation) -> Ticks:
    """By option: what it adds to the cost beyond its operation's best, in ticks of work."""
    flat = problem.flat
    whole: Ticks | Floats = flat.duration
    sides = zip(problem.objectives, (weight, 1 - weight), cost[:2], strict=True)
    for objective, share, factor in sides:
        if (by_option := objective.by_option(flat)) is not None:
            # A tick of work delays the jobs by about its share of the machines.
            whole = whole + by_option * (factor * problem.n_machines / max(1 - share, 0.01))
    least = np.minimum.reduceat(whole, flat.first_option[:-1])
    extra: Ticks = np.minimum(whole - least[flat.operation], 2**60).astype(np.int64)
    return extra


def random_rule(
    problem: Problem, weight: float, parameters: DispatchingParameters, random: Random
) -> Rule:
    """For this weight on the first objective."""
    first, second = (each.form.is_maximum for each in problem.objectives)
    share = weight * first + (1 - weight) * second
    by_form = zip(parameters.for_a_maximum, parameters.for_a_sum, strict=True)
    factors = [*parameters.factors, *(share * one + (1 - share) * other for one, other in by_form)]
    return tuple(factor * scatter(random, parameters.scatter) for factor in factors)


def textbook_bias(problem: Problem, weight: float, random: Random) -> Floats:
    """The order of jobs that the textbook suggests for one of the objectives."""
    flat = problem.flat
    own = [each for each in problem.objectives if each.name != "makespan"] or problem.objectives
    objective = own[0 if random.random() < weight else -1]
    work_for_weight = flat.work / (objective.weights(flat) + 1e-9)
    side = problem.objectives.index(objective)
    on_the_other = weight if side else 1 - weight
    softness = 2 * flat.mean_duration * scatter(random, 2)
    order = work_for_weight.argsort(kind="stable").astype(np.int32)
    bias = np.argsort(balanced(problem.shop, order, side, softness, on_the_other)) / len(order)
    return bias if flat.branch_of is None else bias[flat.counted][flat.branch_of]


def ranked(keys: Floats | Ticks) -> Floats:
    """Evenly spaced biases, in the order of the keys."""
    return keys.argsort(kind="stable").argsort() / len(keys)


def _prices(problem: Problem) -> Floats:
    """By machine, up to 1. Its time also costs that of the workers and tools that it keeps busy."""
    flat = problem.flat
    open_share = np.ones(max(problem.instance.n_machines, flat.machine.max() + 1))
    for calendar in flat.calendars:
        open_share[calendar.owners] = calendar.open_share
    rate = open_share[flat.machine] / (flat.duration + 1e-9)
    # Shared by their rates, an operation takes the same time on each of its machines.
    time = 1 / np.add.reduceat(rate, flat.first_option[:-1])
    load = np.bincount(problem.machine, time[flat.operation])
    prices: Floats = (load / load.max()) ** PRICE_POWER
    if needs := problem.arrays.needs:
        scarcity = [
            (needs.load[listed].mean() / load.max()) ** PRICE_POWER for listed in needs.lists
        ]
        usual = flat.mean_duration
        by_set = [
            sum(scarcity[at] * min(held / usual, 1) for at, held in own.needs) for own in needs.sets
        ]
        added = np.bincount(problem.machine, np.array(by_set)[needs.set_of_option])
        prices += added / np.bincount(problem.machine)
    prices /= prices.max()
    return prices
