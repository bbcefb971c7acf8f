"""What the fast method's anneals learn from: pools of good schedules, beside the front."""

import math
from typing import NamedTuple

from jsscore.core.anneals.chain import Outcome, Point
from jsscore.core.schedule.starts import Starts
from jsscore.search.fast.budget import Budget
from jsscore.search.fast.parameters import PopulationParameters
from jsscore.search.fast.pool import Member, Pool
from jsscore.search.fast.rules import Rule
from jsscore.search.fast.scalarisations import Scalariser


class Offspring(NamedTuple):
    """What one piece of work brings back."""

    outcomes: list[Outcome]
    child: Member
    for_maximum_pool: bool = False


class Population:
    def __init__(
        self, budget: Budget, scalariser: Scalariser, parameters: PopulationParameters, n_pools: int
    ) -> None:
        self.run, self.budget, self.parameters = budget.run, budget, parameters
        self.side, self.capped = scalariser.side, scalariser.capped
        # The more anneals there are, the more schedules can each get enough of them.
        size = round(math.sqrt(budget.n_anneals) / parameters.pool_divisor)
        size = min(max(2, size), parameters.largest_pool)
        self.pools = {  # by the weight on the first objective
            weight: Pool(size, scalariser.weighted(weight).weighted)
            for weight in self._weights(n_pools)
        }
        self.maximum_pool = Pool(size, lambda point: point.total(scalariser.side))
        self.all_pools = [*self.pools.values(), self.maximum_pool]

    def _weights(self, count: int) -> list[float]:
        if self.run.problem.has_one_objective:
            return [0.5]
        if (side := self.run.problem.side_of_changes) is not None:
            # The usual price of a change, a third of that and so on, and at last next to nothing.
            prices = [*(3.0**-place for place in range(count - 1)), self.parameters.tie_break]
            return sorted((1 if side else price) / (1 + price) for price in prices)
        least = self.parameters.tie_break
        shares = [index / (count - 1) for index in range(count)]
        if self.capped.form.is_maximum:
            # With fewer pools, keep those that favour the other objective, and one for the maximum.
            last, parameters = self.parameters.n_pools[0] - 1, self.parameters
            shares = [
                parameters.most_on_a_maximum * (place / last) ** parameters.weight_power
                for place in (*range(count - 1), last)
            ]
        on_capped = [least + (1 - 2 * least) * share for share in shares]
        return sorted(1 - weight if self.side else weight for weight in on_capped)

    @property
    def least_maximum(self) -> Point:
        return self.run.front[-1 if self.side else 0]

    @property
    def maximum_can_fall(self) -> bool:
        if not self.capped.form.is_maximum:
            return False
        bound = self.run.problem.makespan_bound if self.capped.name == "makespan" else 0
        return self.least_maximum.total(self.side) > bound

    def member(self, point: Point, rule: Rule | None = None) -> Member:
        return Member(point, Starts(self.run.problem.shop, point.sequence), rule)

    def seed(self, point: Point) -> None:
        self._offer(self.member(point), self.parameters.apart)

    def merge(self, granted: int, offspring: Offspring) -> None:
        used = sum(outcome.evaluations for outcome in offspring.outcomes)
        self.budget.settle(granted, used)
        if found := [point for outcome in offspring.outcomes for point in outcome.found]:
            self.run.add(found)
        left = 1 - self.budget.progress
        self._offer(offspring.child, self.parameters.apart * left)
        if offspring.for_maximum_pool:
            self.maximum_pool.offer(offspring.child, self.parameters.apart * left)

    def _offer(self, child: Member, apart: float) -> None:
        for pool in self.pools.values():
            pool.offer(child, apart)
