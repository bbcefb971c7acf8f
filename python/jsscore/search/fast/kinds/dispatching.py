"""The kind of anneal that builds schedules by dispatching rules."""

import numpy as np

from jsscore.core.anneals.chain import Outcome, Point, Task
from jsscore.core.anneals.dispatching import anneal_dispatching
from jsscore.model.arrays import Floats
from jsscore.search.fast import rules
from jsscore.search.fast.kinds.kind import Kind, Work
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
        self.no_bias = np.zeros(self.problem.instance.n_jobs)

    @property
    def saturated_weight(self) -> float:
        return self.parameters.saturated_weight

    def first_point(self) -> Point:
        """A run needs one, so nothing stops this."""
        flat = self.problem.flat
        in_order = flat.job[np.argsort(flat.level[flat.job], kind="stable")]
        task = self.planner.run.task(in_order, next(self.planner.streams), 1, [])
        rule = self._new_rule(0.5)
        return self._anneal(task._replace(should_stop=bool), 0.5, rule, self.no_bias)[0].best

    def plan(self, seconds: float, weight: float | None = None) -> Work:
        weight = self.parents.weight() if weight is None else weight
        rule, bias = self._rule(weight), self._bias(weight)
        task = self.planner.task(seconds, self.budget.costs.dispatch)
        start = self.planner.run.front[0].sequence

        def work() -> Offspring:
            outcome, best_rule = self._anneal(task(start), weight, rule, bias)
            return Offspring([outcome], self.member(outcome.best, best_rule))

        return work

    def _anneal(self, task: Task, weight: float, rule: Rule, bias: Floats) -> tuple[Outcome, Rule]:
        cost, start = self.scalariser.weighted(weight), (rule, bias.tolist())
        return anneal_dispatching(task, self.parameters, cost, self.traits, start)

    def _rule(self, weight: float) -> Rule:
        """Mostly the pool's best."""
        best = self.planner.population.pools[weight].rule
        is_new = self.random.random() < self.parameters.new_rule + self.budget.surplus / 2
        return best if best and not is_new else self._new_rule(weight)

    def _new_rule(self, weight: float) -> Rule:
        return rules.random_rule(self.problem, weight, self.parameters, self.random)

    def _bias(self, weight: float) -> Floats:
        """The order in which a member of the pool starts its jobs' last steps, or a new one."""
        is_first = self.planner.population.pools[weight].rule is None
        if is_first or self.random.random() < self.parameters.new_order:
            return rules.textbook_bias(self.problem, weight, self.random)
        starts = self.problem.starts(self.parents.member(weight).sequence)
        return rules.ranked(starts[self.problem.flat.last])
