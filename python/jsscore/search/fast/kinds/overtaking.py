"""The kind of anneal that buys punctuality with few changes from a replan's old plan."""

from jsscore.core.anneals.overtaking import anneal_overtaking
from jsscore.search.fast.kinds.kind import Anneal, Kind
from jsscore.search.fast.population import Offspring

IMPROVING = 0.3  # the share of an anneal that goes to scored moves


class Overtaking(Kind):
    """Let ready work overtake work that is stuck, and then improve that by scored moves."""

    name = "overtaking"
    suits_loose_shops = True

    def supports(self) -> bool:
        return self.problem.side_of_changes is not None

    def plan(self, seconds: float) -> Anneal:
        planner, weight = self.planner, self.parents.weight()
        parent, cost = self.parents.member(weight), self.scalariser.weighted(weight)
        if self.random.random() < planner.parameters.population.from_front:
            front, index = planner.run.front, self._place_on_the_front()
            penalty = planner.parameters.neighbourhood.penalty
            parent, cost = front[index], self.scalariser.at(front, index, penalty, self.random)
        task = planner.task((1 - IMPROVING) * seconds, self.budget.costs.overtaking)
        improve, usual = planner.scored_moves(IMPROVING * seconds), self.problem.flat.mean_duration
        least, most = (each * usual for each in planner.parameters.overtaking.patience)

        def work() -> Offspring:
            start = self.problem.by_time(parent.sequence)
            outcome = anneal_overtaking(task(start), cost, self.problem.flat.now, least, most)
            improved = improve(outcome.best.sequence, cost)
            return Offspring([outcome, improved], self.member(improved.best))

        return work

    def _place_on_the_front(self) -> int:
        """More often one with few changes, since the pools drift to those with many."""
        side = self.problem.side_of_changes or 0
        changes = [point.total(side) for point in self.planner.run.front]
        wanted = self.random.random() ** 2 * max(changes)
        return changes.index(
            max((each for each in changes if each <= wanted), default=min(changes))
        )
