"""The one cost that an anneal makes of both objectives, which aims it at a part of the front."""

from random import Random
from typing import NamedTuple

import numpy as np

from jsscore.core.anneals.chain import Point
from jsscore.model.change_price import usual_price
from jsscore.model.objectives import Objective
from jsscore.search.problem import Problem


class Scalarisation(NamedTuple):
    """A cost in ticks, so that one temperature suits every objective."""

    first_weight: float
    second_weight: float
    cap: float = 0.0
    penalty: float = 0.0  # for each unit above the cap
    side: int = 0  # the total that is capped

    def weighted(self, point: Point) -> float:
        return self.first_weight * point.first + self.second_weight * point.second


class Scalariser:
    def __init__(self, problem: Problem, tie_break: float, start: Point | None) -> None:
        """`start` is any schedule that is known already."""
        self.tie_break = tie_break
        self.first, self.second = (1 / _per_tick(each, problem) for each in problem.objectives)
        if (side := problem.side_of_changes) is not None:
            # With equal weights on both objectives, a change costs its usual price.
            other = problem.objectives[1 - side]
            price = usual_price(other, problem.whole, start.total(1 - side) if start else 0)
            self.first, self.second = (
                (self.first, price * self.first) if side else (price * self.second, self.second)
            )
        # Caps go on a maximum where there is one, since a few moves can bring that down.
        first, second = (each.form.is_maximum for each in problem.objectives)
        self.side = int(problem.objectives[1].name == "makespan" or (second and not first))
        self.capped = problem.objectives[self.side]
        # How many jobs share each objective. A capped maximum is nothing to a job below the cap.
        self.sharing = [1 if is_maximum else problem.n_jobs for is_maximum in (first, second)]
        if self.capped.form.is_maximum:
            self.sharing[self.side] = 0

    def weighted(self, weight: float) -> Scalarisation:
        """`weight` goes to the first objective, and the rest of 1 to the second."""
        return Scalarisation(weight * self.first, (1 - weight) * self.second)

    def at(self, front: list[Point], index: int, penalty: float, random: Random) -> Scalarisation:
        """To push the front inwards near one of its points."""
        if random.random() < 0.5:
            return self._capped_at(front, index, penalty, random)
        left, right = front[max(index - 2, 0)], front[min(index + 2, len(front) - 1)]
        if left is right:
            return self.weighted(random.random())
        rise = (left.second - right.second) * self.second * scatter(random, 3)
        return self.weighted(rise / (rise + (right.first - left.first) * self.first))

    def under(self, cap: float, penalty: float) -> Scalarisation:
        first, second = self.first, self.second
        if self.side:
            return Scalarisation(first, self.tie_break * second, cap, penalty * second, side=1)
        return Scalarisation(self.tie_break * first, second, cap, penalty * first)

    def for_one_job(self, whole: Scalarisation, own_weight: float) -> Scalarisation:
        """In ticks of that job. `own_weight` is a factor on all but the penalty."""
        return whole._replace(
            first_weight=whole.first_weight * self.sharing[0] * own_weight,
            second_weight=whole.second_weight * self.sharing[1] * own_weight,
        )

    def _capped_at(
        self, front: list[Point], index: int, penalty: float, random: Random
    ) -> Scalarisation:
        """A cap at or below a point reaches unsupported points, which no weighting does."""
        total = front[index].total(self.side)
        cap = total - random.randrange(2)
        lower = index + (1 if self.side else -1)
        if 0 <= lower < len(front) and random.random() < 0.5:
            cap = random.randrange(front[lower].total(self.side), total)
        return self.under(cap, penalty * scatter(random, 3))


def scatter(random: Random, most: float) -> float:
    """A factor that makes a number up to this many times more or less."""
    return float(most ** random.uniform(-1, 1))


def _per_tick(objective: Objective, problem: Problem) -> float:
    """About how much the total grows when every job ends one tick later."""
    if objective.form.is_maximum:
        return 1.0
    if objective.form.adds_setups:  # as if all machines shared a set-up
        return float(problem.n_machines)
    if objective.form.counts_changes:  # the scalariser corrects this beside another objective
        return 1 / problem.flat.mean_duration
    if (by_option := objective.by_option(flat := problem.flat)) is not None:
        # The whole choice of options is taken to be worth a third of the machines' mean load.
        most, least = (
            each.reduceat(by_option, flat.first_option[:-1]) for each in (np.maximum, np.minimum)
        )
        load = flat.mean_duration * problem.n_operations / problem.n_machines
        return max(float((most - least).sum()), 1.0) / (load / 3)
    if objective.form.counts_jobs:
        return 1 / problem.flat.mean_duration
    return max(float(objective.weights(problem.flat).sum(dtype=float)), 1.0)
