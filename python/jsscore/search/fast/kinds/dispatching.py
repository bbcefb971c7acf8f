"""The kind of anneal that builds schedules by dispatching rules."""

from collections.abc import Callable

import numpy as np

from jsscore.core.anneals.chain import Outcome, Point, Task
from jsscore.core.anneals.dispatching import anneal_dispatching
from jsscore.model.arrays import Floats
from jsscore.search.fast import rules
from jsscore.search.fast.kinds.kind import Anneal, Kind
from jsscore.search.fast.planner import Planner
from jsscore.search.fast.population import Offspring
from jsscore.search.fast.rules import Rule


class Dispatching(Kind):
    """Improve a dispatching rule and the jobs' biases, by the schedule that they give."""

    name = "dispatching"
    suits_loose_shops = True

    def __init__(self, planner: Planner) -> None:
        super().__init__(planner)
        self.parameters, self.traits = planner.parameters.dispatching, rules.traits_of(self.problem)
        self.no_bias = np.zeros(self.problem.n_jobs)

    @property
    def saturated_weight(self) -> float:
        return self.parameters.saturated_weight

    def first_point(self) -> Point:
        """A run needs one, so nothing stops this."""
        start = self.problem.job_by_job()
        task = self.planner.run.task(start, next(self.planner.streams), 1, [])
        rule = self._new_rule(0.5)
        task = task._replace(should_stop=lambda: False)
        return self._anneal(task, 0.5, rule, self.no_bias)[0].best

    def plan_first(self, weight: float) -> Anneal:
        """One schedule by a new rule, even if the pool has already taken another pool's."""
        dispatch = self._stage(0, weight, *self._afresh(weight))

        def work() -> Offspring:
            outcome, rule = dispatch()
            return Offspring([outcome], self.member(outcome.best, rule))

        return work

    def plan(self, seconds: float, weight: float | None = None) -> Anneal:
        weight = self.parents.weight() if weight is None else weight
        # Near saturation, many rules find more of the missing points than a few good ones do.
        seconds /= 1 + 2 * self.budget.saturation
        improving = self.parameters.improving * seconds
        dispatch = self._stage(seconds - improving, weight, *self._rule_and_bias(weight))
        improve, cost = self.planner.scored_moves(improving), self.scalariser.weighted(weight)

        def work() -> Offspring:
            outcome, rule = dispatch()
            improved = improve(self.problem.by_time(outcome.best.sequence), cost)
            return Offspring([outcome, improved], self.member(improved.best, rule))

        return work

    def _stage(
        self, seconds: float, weight: float, rule: Rule, bias: Floats
    ) -> Callable[[], tuple[Outcome, Rule]]:
        start = self.planner.run.front[0].sequence
        task = self.planner.task(seconds, self.budget.costs.dispatch)(start)
        return lambda: self._anneal(task, weight, rule, bias)

    def _anneal(self, task: Task, weight: float, rule: Rule, bias: Floats) -> tuple[Outcome, Rule]:
        cost = self.scalariser.weighted(weight)
        start = rule, bias.tolist(), rules.surcharges(self.problem, weight, cost)
        return anneal_dispatching(task, self.parameters, cost, self.traits, start)

    def _rule_and_bias(self, weight: float) -> tuple[Rule, Floats]:
        """Mostly the pool's best rule, and the order in which a member starts its last steps."""
        best = self.planner.population.pools[weight].rule
        if not best or self.random.random() < self.parameters.afresh + self.budget.surplus / 2:
            return self._afresh(weight)
        starts = self.problem.starts(self.parents.member(weight).sequence)
        return best, rules.ranked(starts[self.problem.flat.last])

    def _afresh(self, weight: float) -> tuple[Rule, Floats]:
        return self._new_rule(weight), rules.textbook_bias(self.problem, weight, self.random)

    def _new_rule(self, weight: float) -> Rule:
        return rules.random_rule(self.problem, weight, self.parameters, self.random)
