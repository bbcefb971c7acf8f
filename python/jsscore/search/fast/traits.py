"""What a dispatching rule can know of an operation in the general shop."""

from typing import NamedTuple

import numpy as np

from jsscore.model.arrays import Floats, Ticks
from jsscore.search.problem import Problem

PRICE_POWER = 3  # a machine's time is worth its load to this power


class Traits(NamedTuple):
    table: Ticks  # a row an operation, in thousandths of each trait's standard deviation
    latest: Ticks  # each operation's start, for its job to be on time
    price: Ticks  # by machine: how scarce its time is, in thousandths
    tick: float  # the mean duration


def traits_of(problem: Problem) -> Traits:
    """Duration; the job's burden on busy machines for its weight, as in bottleneck dynamics (Morton
    and Pentico, 1993); its remaining time; its due date; and that burden itself."""
    flat, prices = problem.flat, _prices(problem)
    priced = np.minimum.reduceat(flat.duration * prices[problem.machine], flat.first_option[:-1])
    done = np.cumsum(priced)
    burden = done[flat.last][flat.job] - done + priced
    dated = [each for each in problem.objectives if each.against == "due"]
    due = dated[0].dates(flat).copy() if dated else np.zeros_like(flat.release)
    weight = np.max([each.weights(flat) * each.weighted for each in problem.objectives], axis=0)
    weight, tail = (weight / weight.mean() if weight.any() else weight + 1.0), np.zeros_like(due)
    # A part is as urgent as what it goes into.
    for job, parts in reversed(flat.parts.items()):
        own, length = list(parts), flat.remaining[flat.first[job]]
        due[own] = np.minimum(due[own], max(due[job] - length, 0))
        tail[own] = np.maximum(tail[own], tail[job] + length)
        weight[own] += weight[job] / (len(own) + 1)
    ratio = np.log((burden + burden.mean() / 10 + 1e-9) / (weight[flat.job] + 0.01))
    columns = [flat.shortest, ratio, flat.remaining + tail[flat.job], due[flat.job], burden]
    table = np.column_stack([1000 * (each - each.mean()) / (each.std() or 1) for each in columns])
    latest = np.maximum(due[flat.job] - flat.remaining, 0)
    return Traits(
        table.astype(np.int64), latest, (1000 * prices).astype(np.int64), flat.mean_duration
    )


def _prices(problem: Problem) -> Floats:
    """By machine, up to 1."""
    flat = problem.flat
    open_share = np.ones(max(problem.instance.n_machines, flat.machine.max() + 1))
    for calendar in flat.calendars:
        open_share[calendar.machines] = calendar.open_share
    rate = open_share[flat.machine] / (flat.duration + 1e-9)
    # Shared by their rates, an operation takes the same time on each of its machines.
    time = 1 / np.add.reduceat(rate, flat.first_option[:-1])
    load = np.bincount(problem.machine, time[flat.operation])
    prices: Floats = (load / load.max()) ** PRICE_POWER
    return prices
