"""The fast method's kinds of anneal: where each starts and what it minimises.

Each kind draws all it needs from its parents and returns its work, which then touches nothing
that is shared. `seconds` are nominal, and `weight` is on the first objective.
"""

import math
from collections.abc import Callable, Iterator
from itertools import count
from random import Random
from typing import TypeAlias

from jsscore.core.anneals.chain import Outcome, Point, Task
from jsscore.core.anneals.critical_path import anneal_critical_path
from jsscore.core.anneals.lagrangian import anneal_lagrangian
from jsscore.core.anneals.neighbourhood import anneal_neighbourhood
from jsscore.core.anneals.priorities import anneal_priorities
from jsscore.core.moves.relink import relink
from jsscore.model.arrays import Floats, Indices
from jsscore.search.fast import rules
from jsscore.search.fast.budget import Budget
from jsscore.search.fast.grid import GridMaker
from jsscore.search.fast.parameters import Parameters
from jsscore.search.fast.parents import Parents
from jsscore.search.fast.population import Offspring, Population
from jsscore.search.fast.rules import Rule
from jsscore.search.fast.scalarisations import Scalarisation, Scalariser
from jsscore.search.run import Run

Work: TypeAlias = Callable[[], Offspring]

MAX_ROLLOUT_JOBS = 2**14


class Anneals:
    def __init__(self, run: Run, budget: Budget, parameters: Parameters, simd: int) -> None:
        self.run, self.problem, self.budget = run, run.problem, budget
        self.parameters, self.simd = parameters, simd
        self.random, self.streams = Random(run.seed), count()
        self.tick = run.problem.flat.mean_duration
        self.scalariser = Scalariser(run.problem, parameters)
        self.population = Population(run, budget, self.scalariser, parameters.population)
        self.grids = GridMaker(self.population, self.scalariser, parameters.lagrangian)
        self.parents = Parents(self.population, parameters, self.random)
        self.member = self.population.member

    def first_points(self) -> Iterator[Point]:
        return (self.problem.point(self.problem.by_rule(rule)) for rule in ("lpt", "spt", "mwkr"))

    def new_rule(self, weight: float) -> Rule:
        given, random = self.parameters.priorities, self.random
        *factors, spread = rules.random_rule(self.problem, weight, given, random)
        # Wide spreads keep machines waiting: seldom good, but some points need it.
        return *factors, spread * given.slack_spread ** (self.budget.slack * random.random())

    def priorities(self, seconds: float, weight: float | None = None) -> Work:
        """Anneal a dispatching rule and the jobs' priorities, then the schedule that they give."""
        weight, given = weight or self.parents.weight(), self.parameters.priorities
        if not self._rolls_out(seconds):
            return self.dispatch(seconds, weight)
        rule, bias = self._rule(weight), self.parents.bias(weight)
        improving = given.improving + given.improving_with_slack * self.budget.slack
        task = self._task(self.run.front[0], (1 - improving) * seconds, self.budget.rollout)
        return self._roll_out(task, weight, rule, bias, 0, improving * seconds)

    def partial_priorities(self, seconds: float) -> Work:
        """As `priorities`, but keep the beginning of a good schedule."""
        if not self._rolls_out(seconds):
            return self.intensify(seconds)
        weight, (least, most) = self.parents.weight(), self.parameters.priorities.kept
        kept = self.random.uniform(least, most) - least * self.budget.slack**2
        parent = self.parents.member_mostly_of(weight)
        rule, bias = self._rule(weight), self.parents.order_of(parent)
        task = self._task(parent.point, seconds / 2, self.budget.rollout * (1.05 - kept))
        return self._roll_out(task, weight, rule, bias, kept, seconds / 2)

    def dispatch(self, seconds: float, weight: float) -> Work:
        """`priorities` where there is no time for rollouts: vary a rule under plain dispatching."""
        cost = self.scalariser.weighted(weight).weighted
        first_rule, bias = self._rule(weight), self.parents.bias(weight)
        tries = self.budget.grant(seconds, self.budget.dispatch)
        random = Random(self.random.random())

        def work() -> Offspring:
            rule = first_rule
            points = [best := rules.without_delay(self.problem, rule, bias)]
            while len(points) < tries and not self.run.should_stop():
                trial = rules.near(rule, random)
                points.append(rules.without_delay(self.problem, trial, bias))
                if cost(points[-1]) < cost(best):
                    rule, best = trial, points[-1]
            return Offspring([Outcome(best, points, len(points))], self.member(best, rule))

        return work

    def critical_path(self, seconds: float, start: Point | None = None) -> Work:
        """Anneal the maximum alone, from a schedule on the path between two good ones."""
        source, target, share = (start, start, 0.0) if start else self.parents.path()
        task = self._task(source, seconds, self.budget.critical_path)

        def work() -> Offspring:
            start = task.start
            if share:
                start = relink(task.shop, start, target.sequence, share, task.stream)
            outcome = self._cut(task._replace(start=start), self.parents.due)
            return Offspring([outcome], self.member(outcome.best), for_maximum_pool=True)

        return work

    def cut_and_repair(self, seconds: float) -> Work:
        """Cut a good schedule's maximum in few moves, then repair the other objective."""
        random, given = self.random, self.parameters.repair
        parent = self.parents.member_or_front_point(given.from_pool)
        unguarded = self.scalariser.capped.form.is_maximum and random.random() < given.unguarded
        finish = self._cut_and_repair(
            given.cut_share * seconds / given.cut_spread ** random.random(),
            (1 - given.cut_share) * seconds,
            self.scalariser.weighted(self.parents.weight()),
            math.inf if unguarded else self.parents.free_delay(),
        )
        return lambda: finish(parent, [])

    def lagrangian(self, seconds: float) -> Work:
        """Let the jobs of a good schedule overlap and settle anew, under a lower makespan."""
        given = self.parameters.lagrangian
        if not self.grids.suits(seconds):
            return self.priorities(given.stand_in_length * seconds)
        return self._relax(seconds, self.random.uniform(*given.cut), kept=0)

    def partial_lagrangian(self, seconds: float) -> Work:
        """As `lagrangian`, but keep the beginning and about the makespan."""
        given, random = self.parameters.lagrangian, self.random
        if not self.grids.suits(seconds):
            return self.partial_priorities(given.stand_in_length * seconds)
        return self._relax(seconds, random.uniform(*given.partial_cut), random.uniform(*given.kept))

    def intensify(self, seconds: float) -> Work:
        """Aim just inside a point of the front, and mostly start from it."""
        front, index = self.run.front, self.random.randrange(len(self.run.front))
        scalarisation, improve = self.scalariser.at(front, index, self.random), self._moves(seconds)
        from_pool = self.parameters.neighbourhood.from_pool * self.budget.slack
        start = self.parents.member().point if self.random.random() < from_pool else front[index]

        def work() -> Offspring:
            outcome = improve(start.sequence, scalarisation)
            return Offspring([outcome], self.member(outcome.best))

        return work

    def _roll_out(
        self, task: Task, weight: float, rule: Rule, bias: Floats, kept: float, improving: float
    ) -> Work:
        improve = self._moves(improving)

        def work() -> Offspring:
            start = self.problem.by_time(task.start) if kept else task.start
            built, best_rule = self._dispatched(
                task._replace(start=start), weight, rule, bias, kept
            )
            improved = improve(built.best.sequence, self.scalariser.weighted(weight))
            child = self.member(improved.best, None if kept else best_rule)
            return Offspring([built, improved], child)

        return work

    def _dispatched(
        self, task: Task, weight: float, rule: Rule, bias: Floats, kept: float
    ) -> tuple[Outcome, Rule]:
        given, start = self.parameters.priorities, (rule, bias.tolist(), kept)
        scalarisation, hot = self.scalariser.weighted(weight), given.heat * self.tick
        return anneal_priorities(task, given, scalarisation, start, hot, self.simd)

    def _rule(self, weight: float) -> Rule:
        return self.parents.rule(weight) or self.new_rule(weight)

    def _relax(self, seconds: float, cut: float, kept: float) -> Work:
        weight, given = self.parents.weight(), self.parameters.lagrangian
        parent = self.parents.member_or_front_point(given.from_pool, weight)
        grid = self.grids.grid(parent, weight, cut, kept)
        scalarisation, free_delay = self.scalariser.weighted(weight), self.parents.free_delay()
        each = self.grids.seconds(grid.horizon, kept)
        task = self._task(parent, given.overlapping * seconds, each)
        finish = self._cut_and_repair(
            given.cutting * seconds, given.repairing * seconds, scalarisation, free_delay
        )

        def work() -> Offspring:
            settled = anneal_lagrangian(task, given, scalarisation, grid, self.simd)
            return finish(settled.best, [settled])

        return work

    def _cut_and_repair(
        self, cutting: float, repairing: float, weighted: Scalarisation, free_delay: float
    ) -> Callable[[Point, list[Outcome]], Offspring]:
        """The end of a piece of work, given its best schedule and its outcomes so far."""
        given, scalariser = self.parameters.repair, self.scalariser
        task = self._task(self.run.front[0], cutting, self.budget.critical_path)
        repair = self._moves(repairing)
        # Under a weighting, the cut is a jolt to escape by; under a cap, it is there to stay.
        keeps_cut = scalariser.capped.form.is_maximum and self.random.random() < given.keeps_cut

        def finish(start: Point, outcomes: list[Outcome]) -> Offspring:
            due = self.parents.tighter_dates(start, free_delay)
            cut = self._cut(task._replace(start=start.sequence), due)
            capped = scalariser.under(cut.best.total(scalariser.side), given.penalty)
            repaired = repair(cut.best.sequence, capped if keeps_cut else weighted)
            return Offspring([*outcomes, cut, repaired], self.member(repaired.best))

        return finish

    def _cut(self, task: Task, due: Floats) -> Outcome:
        given = self.parameters.critical_path
        return anneal_critical_path(task, given, given.heat * self.tick, due.tolist())

    def _moves(self, seconds: float) -> Callable[[Indices, Scalarisation], Outcome]:
        """An anneal by scored moves, whose start and scalarisation are not known yet."""
        task = self._task(self.run.front[0], seconds, self.budget.move)
        given = self.parameters.neighbourhood
        scale = self._heat_scale()
        heating = given.saturated_heat ** (self.budget.saturation * self.random.random())
        hot, cold = given.hot * scale * heating, given.cold * scale
        return lambda start, scalarisation: anneal_neighbourhood(
            task._replace(start=start), given, scalarisation, hot, cold, self.simd
        )

    def _heat_scale(self) -> float:
        """In ticks. A move changes a sum of many jobs less, but a maximum as much as ever."""
        has_sum = any(not objective.form.is_maximum for objective in self.problem.objectives)
        if self.problem.flat.features and not has_sum:
            return self.tick
        full = self.parameters.neighbourhood.full_heat_jobs
        return self.tick * min(1, full / self.problem.instance.n_jobs)

    def _task(self, start: Point, seconds: float, each: float) -> Task:
        evaluations = self.budget.grant(seconds, each)
        return self.run.task(start.sequence, next(self.streams), evaluations, self.run.front)

    def _rolls_out(self, seconds: float) -> bool:
        in_time = self.budget.rollout <= min(2 * seconds, 1)
        return in_time and self.problem.instance.n_jobs <= MAX_ROLLOUT_JOBS
