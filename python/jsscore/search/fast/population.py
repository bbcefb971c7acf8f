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
from jsscore.search.run import Run


class Offspring(NamedTuple):
    """What one piece of work brings back."""

    outcomes: list[Outcome]
    child: Member
    for_maximum_pool: bool = False


class Population:
    def __init__(
        self, run: Run, budget: Budget, scalariser: Scalariser, given: PopulationParameters
    ) -> None:
        self.run, self.budget, self.given = run, budget, given
        self.side, self.capped = scalariser.side, scalariser.capped

        def size(divisor: float, largest: int) -> int:
            """The more anneals there are, the more schedules can each get enough of them."""
            return min(max(2, round(math.sqrt(budget.n_anneals) / divisor)), largest)

        weights = given.weights_of_a_maximum if self.capped.form.is_maximum else given.weights
        if run.problem.has_one_objective:
            weights = (0.5,)
        self.pools = {  # by the weight on the first objective
            weight: Pool(
                size(given.pool_divisor, given.largest_pool), scalariser.weighted(weight).weighted
            )
            for weight in sorted(1 - weight if self.side else weight for weight in weights)
        }
        self.maximum_pool = Pool(
            size(given.maximum_pool_divisor, given.largest_maximum_pool),
            lambda point: point.total(scalariser.side),
        )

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
        self._offer(self.member(point), self.given.apart)

    def merge(self, granted: int, offspring: Offspring) -> None:
        used = sum(outcome.evaluations for outcome in offspring.outcomes)
        self.budget.settle(granted, used)
        if found := [point for outcome in offspring.outcomes for point in outcome.found]:
            self.run.add(found)
        left = 1 - self.budget.progress
        self._offer(offspring.child, self.given.apart * left)
        if offspring.for_maximum_pool:
            self.maximum_pool.offer(offspring.child, self.given.maximum_pool_apart * left)

    def _offer(self, child: Member, apart: float) -> None:
        for pool in self.pools.values():
            pool.offer(child, apart)
