"""The kinds of anneal that differ in the general shop, and those that only it has."""

from collections.abc import Iterator
from functools import cached_property
from itertools import cycle

import numpy as np

from jsscore.core.anneals.chain import Outcome, Point, Task
from jsscore.core.anneals.dispatching import anneal_dispatching
from jsscore.core.anneals.neighbourhood import anneal_neighbourhood
from jsscore.core.anneals.reinsertion import anneal_reinsertion
from jsscore.core.moves.relink import relink
from jsscore.model.arrays import Floats, Indices
from jsscore.model.flat import Flat
from jsscore.search.fast.anneals import Anneals, Work
from jsscore.search.fast.population import Offspring
from jsscore.search.fast.rules import Rule
from jsscore.search.fast.traits import Traits, traits_of


class GeneralAnneals(Anneals):
    @cached_property
    def traits(self) -> Traits:
        return traits_of(self.problem)

    @cached_property
    def turns(self) -> Iterator[float]:
        """The weights, from both ends inwards, for anneals too few to be left to chance."""
        weights = list(self.population.pools)
        return cycle(sorted(weights, key=lambda weight: -abs(weight - 0.5)))

    def first_points(self) -> Iterator[Point]:
        flat = self.problem.flat
        in_order = flat.job[np.argsort(flat.level[flat.job], kind="stable")]
        task = self.run.task(in_order, next(self.stages.streams), 1, [])._replace(should_stop=bool)
        rule, bias = self.new_rule(0.5), np.zeros(len(flat.release))
        yield self._dispatched(task, 0.5, rule, bias, 0)[0].best

    def new_rule(self, weight: float) -> Rule:
        given = self.parameters.dispatching
        first, second = (each.form.is_maximum for each in self.problem.objectives)
        share = weight * first + (1 - weight) * second
        on_traits = zip(given.for_a_maximum, given.for_a_sum, strict=True)
        factors = [*given.factors, *(share * one + (1 - share) * other for one, other in on_traits)]
        return tuple(factor * given.scatter ** self.random.uniform(-1, 1) for factor in factors)

    def dispatch(self, seconds: float, weight: float, first_rule: Rule) -> Work:
        bias = np.zeros(self.problem.instance.n_jobs)
        task = self.stages.task(self.run.front[0], seconds, self.budget.dispatch)

        def work() -> Offspring:
            outcome, best_rule = self._dispatched(task, weight, first_rule, bias, 0)
            return Offspring([outcome], self.member(outcome.best, best_rule))

        return work

    def reinsertion(self, seconds: float) -> Work:
        """Move whole jobs of a good schedule."""
        weight, given = next(self.turns), self.parameters.reinsertion
        # One that the time limit cuts short would end hot.
        seconds = min(
            seconds, max(given.of_the_rest * self.budget.seconds_left, self.budget.anneal / 4)
        )
        task = self.stages.task(
            self.parents.member_mostly_of(weight).point, seconds, self.budget.reinsertion
        )
        scalarisation, scale = self.scalariser.weighted(weight), self.stages.heat_scale

        def work() -> Offspring:
            by_time = task._replace(start=self.problem.by_time(task.start))
            hot, cold = given.hot * scale, given.cold * scale
            outcome = anneal_reinsertion(by_time, given, scalarisation, hot, cold, self.simd)
            return Offspring([outcome], self.member(outcome.best))

        return work

    def improve(self, seconds: float) -> Work:
        """Scored moves on a good schedule, under its pool's weighting."""
        weight = self.parents.weight()
        parent, improve = self.parents.member_mostly_of(weight).point, self.stages.moves(seconds)

        def work() -> Offspring:
            outcome = improve(
                self.problem.by_time(parent.sequence), self.scalariser.weighted(weight)
            )
            return Offspring([outcome], self.member(outcome.best))

        return work

    def relinked(self, seconds: float) -> Work:
        """`critical_path` for a timed shop, with scored moves in place of estimates."""
        (source, target, share), given = self.parents.path(), self.parameters.relinked
        task = self.stages.task(source, seconds, self.budget.move)
        scalarisation = self.scalariser.weighted(0.5)
        hot, cold = given.hot * self.tick, given.cold * self.tick
        random = np.random.default_rng(self.random.getrandbits(63))
        is_fresh = not share and self.random.random() < self.budget.saturation

        def work() -> Offspring:
            start = _random_sequence(self.problem.flat, random) if is_fresh else task.start
            if share:
                start = relink(task.shop, start, target.sequence, share, task.stream)
            outcome = anneal_neighbourhood(
                task._replace(start=start), given, scalarisation, hot, cold, self.simd
            )
            return Offspring([outcome], self.member(outcome.best), for_maximum_pool=True)

        return work

    def restart(self, seconds: float) -> Work:
        """Scored moves from random schedules, for the points that no good one lies near."""
        flat, given = self.problem.flat, self.parameters.neighbourhood
        count = min(1 + int(seconds / self.budget.move / len(flat.job) ** 2), given.most_restarts)
        weights = [self.random.choice((0, 1, self.random.random())) for _ in range(count)]
        anneals = [
            (self.stages.moves(seconds / count), self.scalariser.weighted(w)) for w in weights
        ]
        random = np.random.default_rng(self.random.getrandbits(63))

        def work() -> Offspring:
            outcomes = [improve(_random_sequence(flat, random), cost) for improve, cost in anneals]
            return Offspring(outcomes, self.member(outcomes[0].best))

        return work

    def _dispatched(
        self, task: Task, weight: float, rule: Rule, bias: Floats, kept: float
    ) -> tuple[Outcome, Rule]:
        given, start = self.parameters.dispatching, (rule, bias.tolist(), kept)
        scalarisation, hot = self.scalariser.weighted(weight), given.heat * self.stages.heat_scale
        return anneal_dispatching(task, given, scalarisation, self.traits, start, hot)

    def _rolls_out(self, seconds: float) -> bool:
        return True


def _random_sequence(flat: Flat, random: np.random.Generator) -> Indices:
    times = np.cumsum(random.exponential(size=len(flat.job)) + 1e-6)
    times -= np.append(0, times)[flat.first[:-1]][flat.job]
    for job, parts in flat.parts.items():
        times[flat.first[job] : flat.first[job + 1]] += times[flat.last[list(parts)]].max()
    entries = flat.job + len(flat.release) * random.integers(np.diff(flat.first_option))
    sequence: Indices = entries[np.argsort(times, kind="stable")].astype(np.int32)
    return sequence
