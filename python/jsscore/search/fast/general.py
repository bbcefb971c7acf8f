"""The kinds of anneal that differ in the general shop, and those that only it has."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from jsscore.core.anneals.chain import Outcome, Point, Task
from jsscore.core.anneals.dispatching import anneal_dispatching
from jsscore.core.anneals.reinsertion import anneal_reinsertion
from jsscore.model.arrays import Floats
from jsscore.search.fast.anneals import Anneals, Work
from jsscore.search.fast.population import Offspring
from jsscore.search.fast.rules import Rule
from jsscore.search.fast.traits import Traits, traits_of


class GeneralAnneals(Anneals):
    @cached_property
    def traits(self) -> Traits:
        return traits_of(self.problem)

    def first_points(self) -> Iterator[Point]:
        flat = self.problem.flat
        in_order = Point(0, 0, flat.job[np.argsort(flat.level[flat.job], kind="stable")])
        task = self.run.task(in_order.sequence, next(self.streams), 1, [])._replace(
            should_stop=bool
        )
        rule, bias = self.new_rule(0.5), np.zeros(len(flat.release))
        yield self._dispatched(task, 0.5, rule, bias, 0)[0].best

    def new_rule(self, weight: float) -> Rule:
        given = self.parameters.dispatching
        first, second = (each.form.is_maximum for each in self.problem.objectives)
        share = weight * first + (1 - weight) * second
        on_traits = zip(given.for_a_maximum, given.for_a_sum, strict=True)
        factors = [*given.factors, *(share * one + (1 - share) * other for one, other in on_traits)]
        return tuple(factor * given.scatter ** self.random.uniform(-1, 1) for factor in factors)

    def dispatch(self, seconds: float, weight: float) -> Work:
        rule, bias = self._rule(weight), np.zeros(self.problem.instance.n_jobs)
        task = self._task(self.run.front[0], seconds, self.budget.dispatch)

        def work() -> Offspring:
            outcome, best_rule = self._dispatched(task, weight, rule, bias, 0)
            return Offspring([outcome], self.member(outcome.best, best_rule))

        return work

    def reinsertion(self, seconds: float) -> Work:
        """Move whole jobs of a good schedule."""
        weight, given = self.parents.weight(), self.parameters.reinsertion
        task = self._task(
            self.parents.member_mostly_of(weight).point, seconds, self.budget.reinsertion
        )
        scalarisation, scale = self.scalariser.weighted(weight), self._heat_scale()

        def work() -> Offspring:
            by_time = task._replace(start=self.problem.by_time(task.start))
            hot, cold = given.hot * scale, given.cold * scale
            outcome = anneal_reinsertion(by_time, given, scalarisation, hot, cold, self.simd)
            return Offspring([outcome], self.member(outcome.best))

        return work

    def improve(self, seconds: float) -> Work:
        """Scored moves on a good schedule, under its pool's weighting."""
        weight = self.parents.weight()
        parent, improve = self.parents.member_mostly_of(weight).point, self._moves(seconds)

        def work() -> Offspring:
            outcome = improve(
                self.problem.by_time(parent.sequence), self.scalariser.weighted(weight)
            )
            return Offspring([outcome], self.member(outcome.best))

        return work

    def _dispatched(
        self, task: Task, weight: float, rule: Rule, bias: Floats, kept: float
    ) -> tuple[Outcome, Rule]:
        given, start = self.parameters.dispatching, (rule, bias.tolist(), kept)
        scalarisation, hot = self.scalariser.weighted(weight), given.heat * self._heat_scale()
        return anneal_dispatching(task, given, scalarisation, self.traits, start, hot)

    def _rolls_out(self, seconds: float) -> bool:
        return True
