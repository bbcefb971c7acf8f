"""The fast method's kinds of anneal: where each starts and what it minimises.

Each kind draws all it needs from its parents and returns its work, which then touches nothing
that is shared. `seconds` are nominal, and `weight` is on the first objective.
"""

from collections.abc import Callable, Iterator
from itertools import chain
from random import Random
from typing import TypeAlias

from jsscore.core.anneals.chain import Outcome, Point, Task
from jsscore.core.anneals.priorities import anneal_priorities
from jsscore.core.moves.relink import relink
from jsscore.model.arrays import Floats, Indices
from jsscore.search.fast import rules
from jsscore.search.fast.budget import Budget
from jsscore.search.fast.grid import GridMaker, ReplicaGridMaker
from jsscore.search.fast.parameters import Parameters, Range
from jsscore.search.fast.parents import Parents
from jsscore.search.fast.population import Offspring, Population
from jsscore.search.fast.rules import Rule
from jsscore.search.fast.scalarisations import Scalariser
from jsscore.search.fast.stages import Stages
from jsscore.search.run import Run

Work: TypeAlias = Callable[[], Offspring]

MAX_ROLLOUT_JOBS = 2**14


class Anneals:
    def __init__(self, run: Run, budget: Budget, parameters: Parameters, simd: int) -> None:
        self.run, self.problem, self.budget = run, run.problem, budget
        self.parameters, self.simd = parameters, simd
        self.random, self.tick = Random(run.seed), run.problem.flat.mean_duration
        self.scalariser = scalariser = Scalariser(run.problem, parameters)
        self.population = population = Population(run, budget, scalariser, parameters.population)
        self.parents = Parents(population, parameters, self.random)
        self.stages = Stages(budget, parameters, scalariser, self.random, simd)
        self.single = GridMaker(population, scalariser, parameters.lagrangian)
        self.replicated = ReplicaGridMaker(population, scalariser, parameters.replicas)
        self.pressing = ReplicaGridMaker(population, scalariser, parameters.pressing)
        self.member = population.member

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
            return self.dispatch(seconds, weight, self._rule(weight))
        rule, bias = self._rule(weight), self.parents.bias(weight)
        improving = given.improving + given.improving_with_slack * self.budget.slack
        task = self.stages.task(self.run.front[0], (1 - improving) * seconds, self.budget.rollout)
        return self._roll_out(task, weight, rule, bias, 0, improving * seconds)

    def partial_priorities(self, seconds: float) -> Work:
        """As `priorities`, but keep the beginning of a good schedule."""
        if not self._rolls_out(seconds):
            return self.intensify(seconds)
        weight, (least, most) = self.parents.weight(), self.parameters.priorities.kept
        kept = self.random.uniform(least, most) - least * self.budget.slack**2
        parent = self.parents.member_mostly_of(weight)
        rule, bias = self._rule(weight), self.parents.order_of(parent)
        task = self.stages.task(parent.point, seconds / 2, self.budget.rollout * (1.05 - kept))
        return self._roll_out(task, weight, rule, bias, kept, seconds / 2)

    def dispatch(self, seconds: float, weight: float, first_rule: Rule) -> Work:
        """`priorities` where there is no time for rollouts: vary a rule under plain dispatching."""
        cost, bias = self.scalariser.weighted(weight).weighted, self.parents.bias(weight)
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

    def new_rules(self, seconds: float, weight: float | None = None) -> Work:
        """As `dispatch`, from a new rule."""
        weight = weight or self.parents.weight()
        return self.dispatch(seconds, weight, self.new_rule(weight))

    def critical_path(self, seconds: float, start: Point | None = None) -> Work:
        """Anneal the maximum alone, from a schedule on the path between two good ones."""
        source, target, share = (start, start, 0.0) if start else self.parents.path()
        cut, stream = self.stages.cut(seconds), next(self.stages.streams)

        def work() -> Offspring:
            start = source.sequence
            if share:
                start = relink(self.problem.shop, start, target.sequence, share, stream)
            outcome = cut(start)
            return Offspring([outcome], self.member(outcome.best), for_maximum_pool=True)

        return work

    def pressed(self, seconds: float) -> Work:
        """As `critical_path`, from where the jobs settle when all else gives way to the maximum."""
        grids, given, random = self.pressing, self.pressing.given, self.random
        usual, seconds = seconds, grids.length(seconds)
        if not seconds:
            return self.critical_path(given.stand_in_length * usual)
        parent, weight = self.parents.path()[0], 1.0 - self.scalariser.side
        kept = random.uniform(*given.kept) * (random.random() < self.budget.progress)
        settle = self._settle(grids, seconds, parent, weight, given.cut, kept)
        cut = self.stages.cut((1 - given.overlapping) * seconds)

        def work() -> Offspring:
            settled, _ = settle()
            outcome = cut(settled.best.sequence)
            return Offspring([settled, outcome], self.member(outcome.best), for_maximum_pool=True)

        return work

    def cut_and_repair(self, seconds: float) -> Work:
        """Cut a good schedule's maximum in few moves, then repair the other objective."""
        random, given = self.random, self.parameters.repair
        parent, weight = self.parents.member_or_front_point(given.from_pool), self.parents.weight()
        both = self.stages.cut_and_repair(
            given.cut_share * seconds / given.cut_spread ** random.random(),
            (1 - given.cut_share) * seconds,
            self.scalariser.weighted(weight),
            guarded=not self.scalariser.capped.form.is_maximum or random.random() > given.unguarded,
        )

        def work() -> Offspring:
            cut, repaired = both(parent.sequence)
            return Offspring([cut, repaired], self.member(repaired.best))

        return work

    def lagrangian(self, seconds: float) -> Work:
        """Let the jobs of a good schedule overlap and settle anew, under a lower makespan."""
        for grids in (self.replicated, self.single):
            if length := grids.length(seconds):
                return self._relax(grids, length, grids.given.cut, kept=0)
        return self.priorities(self.single.given.stand_in_length * seconds)

    def partial_lagrangian(self, seconds: float) -> Work:
        """As `lagrangian`, but keep the beginning and about the makespan."""
        for grids in (self.replicated, self.single):
            kept = self.random.uniform(*grids.given.kept)
            if length := grids.length(seconds, 1 - kept):
                return self._relax(grids, length, grids.given.partial_cut, kept)
        return self.partial_priorities(self.single.given.stand_in_length * seconds)

    def intensify(self, seconds: float) -> Work:
        """Aim just inside a point of the front, and mostly start from it."""
        front, index = self.run.front, self.random.randrange(len(self.run.front))
        scalarisation, improve = (
            self.scalariser.at(front, index, self.random),
            self.stages.moves(seconds),
        )
        from_pool = self.parameters.neighbourhood.from_pool * self.budget.slack
        start = self.parents.member().point if self.random.random() < from_pool else front[index]

        def work() -> Offspring:
            outcome = improve(start.sequence, scalarisation)
            return Offspring([outcome], self.member(outcome.best))

        return work

    def _roll_out(
        self, task: Task, weight: float, rule: Rule, bias: Floats, kept: float, improving: float
    ) -> Work:
        improve = self.stages.moves(improving)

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

    def _settle(
        self,
        grids: GridMaker,
        seconds: float,
        parent: Point,
        weight: float,
        cuts: Range,
        kept: float,
    ) -> Callable[[], tuple[Outcome, list[Indices]]]:
        grid = grids.grid(parent, weight, cuts, kept, self.random)
        each = grids.seconds(grid.horizon, kept)
        task = self.stages.task(parent, grids.given.overlapping * seconds, each)
        shifts = {} if kept else self.parents.shifts(grids.given)
        scalarisation = self.scalariser.weighted(weight)

        def settle() -> tuple[Outcome, list[Indices]]:
            start = rules.reshuffled(self.problem, task.start, shifts) if shifts else task.start
            return grids.anneal(task._replace(start=start), scalarisation, grid, self.simd)

        return settle

    def _relax(self, grids: GridMaker, seconds: float, cuts: Range, kept: float) -> Work:
        weight, given = self.parents.weight(), grids.given
        parent = self.parents.member_or_front_point(given.from_pool, weight)
        settle = self._settle(grids, seconds, parent, weight, cuts, kept)
        each, weighted = seconds / given.finalists, self.scalariser.weighted(weight)
        finishes = [
            self.stages.cut_and_repair(given.cutting * each, given.repairing * each, weighted)
            for _ in range(given.finalists)
        ]

        def work() -> Offspring:
            settled, starts = settle()
            pairs = [finish(start) for finish, start in zip(finishes, starts, strict=False)]
            best = min((repaired.best for _, repaired in pairs), key=weighted.weighted)
            return Offspring([settled, *chain(*pairs)], self.member(best))

        return work

    def _rolls_out(self, seconds: float) -> bool:
        in_time = self.budget.rollout <= min(seconds / self.parameters.priorities.least_rollouts, 1)
        return in_time and self.problem.instance.n_jobs <= MAX_ROLLOUT_JOBS
