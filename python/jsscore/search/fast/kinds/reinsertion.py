"""The kind of anneal that moves whole jobs."""

from itertools import cycle

from jsscore.core.anneals.reinsertion import anneal_reinsertion
from jsscore.search.fast.kinds.kind import Anneal, Kind
from jsscore.search.fast.planner import Planner
from jsscore.search.fast.population import Offspring


class Reinsertion(Kind):
    """Take a few jobs out of a good schedule, and put them back where they cost least."""

    name = "reinsertion"
    suits_loose_shops = True

    def __init__(self, planner: Planner) -> None:
        super().__init__(planner)
        # These anneals are too few to leave their weights to chance.
        ends_first = sorted(planner.population.pools, key=lambda weight: -abs(weight - 0.5))
        self.weights = cycle(ends_first)

    def plan(self, seconds: float) -> Anneal:
        planner, weight = self.planner, next(self.weights)
        parameters, parent = planner.parameters.reinsertion, self.parents.member(weight)
        task = planner.task(seconds, self.budget.costs.reinsertion)
        cost = self.scalariser.weighted(weight)
        temperature = parameters.temperature * planner.temperature_scale

        def work() -> Offspring:
            start = self.problem.by_time(parent.sequence)
            outcome = anneal_reinsertion(task(start), parameters, cost, temperature, planner.simd)
            return Offspring([outcome], self.member(outcome.best))

        return work
