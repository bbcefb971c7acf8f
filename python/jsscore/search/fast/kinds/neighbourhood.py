"""The kind of anneal that consists of scored moves alone."""

import numpy as np

from jsscore.model.arrays import Indices
from jsscore.search.fast.kinds.kind import Anneal, Kind
from jsscore.search.fast.population import Offspring
from jsscore.search.problem import Problem

MOST_RESTARTS = 12


class Neighbourhood(Kind):
    """Improve a good schedule under its pool's weighting.

    The larger the budget's surplus, the more often it looks for unsupported points instead: just
    inside a point of the front, or from random schedules.
    """

    name = "neighbourhood"
    suits_loose_shops = True

    @property
    def saturated_weight(self) -> float:
        return self.planner.parameters.neighbourhood.saturated_weight

    def plan(self, seconds: float) -> Anneal:
        random, surplus = self.random, self.budget.surplus
        if random.random() < self.budget.saturation / 4:
            return self._restarts(seconds)
        weight, front = self.parents.weight(), self.planner.run.front
        parent, cost = self.parents.member(weight), self.scalariser.weighted(weight)
        if random.random() < max(surplus, 0.1):
            index = random.randrange(len(front))
            penalty = self.planner.parameters.neighbourhood.penalty
            cost = self.scalariser.at(front, index, penalty, random)
            parent = parent if random.random() < surplus / 2 else front[index]
        improve = self.planner.scored_moves(seconds)

        def work() -> Offspring:
            outcome = improve(self.problem.by_time(parent.sequence), cost)
            return Offspring([outcome], self.member(outcome.best))

        return work

    def _restarts(self, seconds: float) -> Anneal:
        """A restart needs no more evaluations than about the square of the operations."""
        flat = self.problem.flat
        count = min(1 + int(seconds / self.budget.costs.move / len(flat.job) ** 2), MOST_RESTARTS)
        weights = [self.random.choice((0, 1, self.random.random())) for _ in range(count)]
        costs = [self.scalariser.weighted(weight) for weight in weights]
        stages = [self.planner.scored_moves(seconds / count) for _ in costs]
        random = np.random.default_rng(self.random.getrandbits(63))

        def work() -> Offspring:
            outcomes = [
                improve(_random_sequence(self.problem, random), cost)
                for improve, cost in zip(stages, costs, strict=True)
            ]
            return Offspring(outcomes, self.member(outcomes[0].best))

        return work


def _random_sequence(problem: Problem, random: np.random.Generator) -> Indices:
    flat = problem.flat
    times = np.cumsum(random.exponential(size=len(flat.job)) + 1e-6)
    times -= np.append(0, times)[flat.first[:-1]][flat.job]
    for job, parts in flat.parts.items():
        times[flat.first[job] : flat.first[job + 1]] += times[flat.last[list(parts)]].max()
    options = flat.first_option[:-1] + random.integers(np.diff(flat.first_option))
    return problem.staffed(np.argsort(times, kind="stable"), options.astype(np.int32))
