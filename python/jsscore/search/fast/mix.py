"""How the fast method shares its time among the kinds of anneal."""

from jsscore.search.fast.kinds.kind import Kind, Work
from jsscore.search.fast.parameters import Share
from jsscore.search.fast.planner import Planner


class Mix:
    """Takes the kinds in turn, each as often as gives it its share of the time."""

    def __init__(self, planner: Planner, kinds: list[Kind], looseness: float) -> None:
        self.planner, self.parameters, self.looseness = planner, planner.parameters.mix, looseness
        self.shares: dict[Kind, Share] = {kind: getattr(self.parameters, kind.name) for kind in kinds}
        self.credit = dict.fromkeys(kinds, 0.0)  # the seconds that each is owed

    def next(self) -> Work:
        budget = self.planner.budget
        weights = {kind: weight for kind in self.shares if (weight := self._weight(kind))}
        whole, kind = sum(weights.values()), max(weights, key=self.credit.__getitem__)
        # A kind with a small share gets short anneals, or its first would overspend that share.
        most = budget.planned * weights[kind] / whole
        before = budget.spent
        work = kind.plan(min(budget.length(self.shares[kind].length), most))
        seconds = budget.spent - before
        self.credit[kind] -= seconds
        for each, weight in weights.items():
            self.credit[each] += seconds * weight / whole
        return work

    def _weight(self, kind: Kind) -> float:
        budget, parameters, share = self.planner.budget, self.parameters, self.shares[kind]
        fit = self.looseness if kind.suits_loose_shops else 1 - self.looseness
        weight = (share.early + (share.late - share.early) * budget.progress) * max(fit, parameters.least_fit)
        weight += share.surplus * budget.surplus**6
        if kind.serves_maximum:
            weight *= self.planner.population.maximum_can_fall
            weight *= parameters.alone if self.planner.problem.maximum_alone else 1
        return weight
