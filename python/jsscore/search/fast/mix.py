"""How the fast method shares its time among the kinds of anneal."""

from jsscore.search.fast.kinds.kind import Anneal, Kind
from jsscore.search.fast.planner import Planner


class Mix:
    """Takes the kinds in turn, each as often as gives it its share of the time."""

    def __init__(self, planner: Planner, kinds: list[Kind]) -> None:
        self.planner, self.parameters = planner, planner.parameters.mix
        self.shares = {kind: self.parameters.shares[kind.name] for kind in kinds}
        self.credit = {kind: 0.0 for kind in kinds if kind.supports()}  # the seconds it is owed
        # The kinds for loose shops support every shop, so they take the time that others cannot.
        tight = {kind: self._usual(kind, 0.5) for kind in kinds if not kind.suits_loose_shops}
        usable = sum(tight[kind] * kind.affordability for kind in tight if kind in self.credit)
        self.tightness = (1 - planner.looseness) * usable / sum(tight.values())

    def next(self) -> Anneal:
        budget = self.planner.budget
        weights = {kind: weight for kind in self.credit if (weight := self._weight(kind))}
        whole = sum(weights.values())
        # A kind with a small share gets short anneals, so that its turn is sure to come.
        lengths = {
            kind: min(budget.length(self.shares[kind].length), budget.planned * weight / whole / 2)
            for kind, weight in weights.items()
        }
        kind = max(weights, key=lambda each: self.credit[each] / lengths[each])
        before = budget.spent
        work = kind.plan(lengths[kind])
        seconds = budget.spent - before
        self.credit[kind] -= seconds
        for each, weight in weights.items():
            self.credit[each] += seconds * weight / whole
        return work

    def _weight(self, kind: Kind) -> float:
        budget = self.planner.budget
        if kind.serves_maximum and not self.planner.population.maximum_can_fall:
            return 0
        fit = 1 - self.tightness if kind.suits_loose_shops else self.tightness
        weight = self._usual(kind, budget.progress) * max(fit, self.parameters.least_fit)
        return weight + kind.saturated_weight * budget.saturation

    def _usual(self, kind: Kind, progress: float) -> float:
        share = self.shares[kind]
        is_all = kind.serves_maximum and self.planner.problem.maximum_alone
        weight = share.early + (share.late - share.early) * progress
        return weight * self.parameters.alone if is_all else weight
