"""The fast method's kinds of anneal: where each starts and what it aims at.

Each kind draws all it needs from the population and returns its work, which then touches nothing
that is shared. `seconds` are nominal, and temperatures are in mean durations.
"""

from collections.abc import Callable
from itertools import count
from random import Random
from typing import TypeAlias

import numpy as np

from jsscore._anneal import anneal
from jsscore._makespan import anneal_makespan
from jsscore._priorities import anneal_priorities
from jsscore._relink import relink
from jsscore._walk import Outcome, Point, Task
from jsscore.flat import Floats, Indices
from jsscore.methods import rules
from jsscore.methods.aims import Aim, Aims
from jsscore.methods.effort import Effort
from jsscore.methods.pool import Pool
from jsscore.methods.population import Harvest, Population
from jsscore.methods.rules import Rule
from jsscore.run import Run

Work: TypeAlias = Callable[[], Harvest]

HOT, COLD = 0.08, 0.02  # for scored moves
FULL_HEAT_JOBS = 14  # the more jobs share a sum, the less one move changes it
PRIORITY_HEAT, MAKESPAN_HEAT = 0.1, 0.12
CUT_SHARE = 0.5  # of a bridging anneal, at most
BRIDGE_PENALTY = 1.5
MAX_ROLLOUT_JOBS = 2**14
MAX_RELINKED_OPERATIONS = 5000  # relinking takes time quadratic in this


class Anneals:
    def __init__(self, run: Run, effort: Effort, simd: int) -> None:
        self.run, self.problem, self.effort, self.simd = run, run.problem, effort, simd
        self.random, self.streams = Random(run.seed), count()
        self.tick = run.problem.flat.mean_duration
        self.aims = Aims(run.problem)
        self.population = Population(run, effort, self.aims)
        self.pools, self.member = self.population.pools, self.population.member

    def explore(self, seconds: float, share: float | None = None) -> Work:
        """Anneal a dispatching rule and the jobs' priorities, then the schedule that they give."""
        share = share or self.random.choice(list(self.pools))
        too_slow = self.effort.rollout > min(2 * seconds, 1)
        if too_slow or self.problem.instance.n_jobs > MAX_ROLLOUT_JOBS:
            return self.dispatch(seconds, share)
        aim, (rule, bias) = self.aims.weighted(share), self._rule(share)
        polishing = 0.2 + 0.4 * self.effort.plenty
        task = self._task(self.run.front[0], (1 - polishing) * seconds, self.effort.rollout)
        moves, hot = self._moves(polishing * seconds), PRIORITY_HEAT * self.tick

        def work() -> Harvest:
            built, best_rule = anneal_priorities(task, aim, rule, bias.tolist(), hot, self.simd)
            polished = moves(built.best.sequence, aim)
            return Harvest([built, polished], self.member(polished.best, Rule(*best_rule)))

        return work

    def dispatch(self, seconds: float, share: float) -> Work:
        """`explore` where there is no time for rollouts: vary a rule under plain dispatching."""
        aim, (first_rule, bias) = self.aims.weighted(share), self._rule(share)
        tries = self.effort.grant(seconds, self.effort.dispatch)
        random = Random(self.random.random())

        def work() -> Harvest:
            rule = first_rule
            points = [best := rules.without_delay(self.problem, rule, bias)]
            while len(points) < tries and not self.run.should_stop():
                trial = rules.near(rule, random)
                points.append(rules.without_delay(self.problem, trial, bias))
                if aim.weighted(points[-1]) < aim.weighted(best):
                    rule, best = trial, points[-1]
            return Harvest([Outcome(best, points, len(points))], self.member(best, rule))

        return work

    def shorten(self, seconds: float, start: Point | None = None) -> Work:
        """Anneal the makespan, from a schedule on the path between two short ones."""
        source, target, share = (start, start, 0.0) if start else self._path()
        task = self._task(source, seconds, self.effort.makespan)

        def work() -> Harvest:
            start = task.start
            if share:
                start = relink(task.shop, start, target.sequence, share, task.stream)
            outcome = anneal_makespan(task._replace(start=start), MAKESPAN_HEAT * self.tick)
            return Harvest([outcome], self.member(outcome.best), for_makespan=True)

        return work

    def bridge(self, seconds: float) -> Work:
        """Cut a good schedule's makespan in few moves, then mend the other objective under it."""
        random = self.random
        start = random.choice(self.run.front) if random.random() < 0.5 else self._any_member()
        cutting = CUT_SHARE * seconds / 5 ** random.random()
        task = self._task(start, cutting, self.effort.makespan)
        moves = self._moves((1 - CUT_SHARE) * seconds)

        def work() -> Harvest:
            cut = anneal_makespan(task, MAKESPAN_HEAT * self.tick)
            aim = self.aims.under(self.population.makespan(cut.best), BRIDGE_PENALTY)
            mended = moves(cut.best.sequence, aim)
            return Harvest([cut, mended], self.member(mended.best))

        return work

    def blend(self, seconds: float) -> Work:
        """Anneal from a mix of two schedules' times, which is always a valid order."""
        random, front, flat = self.random, self.run.front, self.problem.flat
        share = random.choice(list(self.pools))
        aim, (one, other) = self.aims.weighted(share), self.pools[share].pair(random)
        if random.random() < 0.4:
            other = random.choice(self._any_pool().members)
        if random.random() < 0.4:
            index = random.randrange(len(front))
            one, aim = self.member(front[index]), self.aims.capped(front, index, random)
        mix: float | Floats = random.uniform(0.3, 0.7)
        if random.random() < 0.2:
            mix = np.array([random.random() for _ in flat.release])[flat.job]
        moves = self._moves(seconds)

        def work() -> Harvest:
            outcome = moves(self.problem.sorted_by(mix * one.times + (1 - mix) * other.times), aim)
            return Harvest([outcome], self.member(outcome.best))

        return work

    def polish(self, seconds: float) -> Work:
        """Aim just inside a point of the front, and mostly start from it."""
        front, index = self.run.front, self.random.randrange(len(self.run.front))
        aim, moves = self.aims.at(front, index, self.random), self._moves(seconds)
        elsewhere = self.random.random() < 0.5 * self.effort.plenty
        start = self._any_member() if elsewhere else front[index]

        def work() -> Harvest:
            outcome = moves(start.sequence, aim)
            return Harvest([outcome], self.member(outcome.best))

        return work

    def _moves(self, seconds: float) -> Callable[[Indices, Aim], Outcome]:
        """An anneal by scored moves, whose start and aim are not known yet."""
        task = self._task(self.run.front[0], seconds, self.effort.move)
        scale = self.tick * min(1, FULL_HEAT_JOBS / self.problem.instance.n_jobs)
        hot, cold = HOT * scale, COLD * scale
        return lambda start, aim: anneal(task._replace(start=start), aim, hot, cold, self.simd)

    def _task(self, start: Point, seconds: float, each: float) -> Task:
        evaluations = self.effort.grant(seconds, each)
        return self.run.task(start.sequence, next(self.streams), evaluations, self.run.front)

    def _path(self) -> tuple[Point, Point, float]:
        """Two schedules, and how far to go from the one to the other."""
        random, shortest = self.random, self.population.shortest
        if self.problem.instance.n_operations > MAX_RELINKED_OPERATIONS:
            return self.population.least_makespan, self.population.least_makespan, 0.0
        if not shortest.full:
            return (start := self._any_member()), start, 0.0
        one, other = shortest.pair(random)
        if random.random() < 0.3:  # the front keeps bringing in other orders of jobs
            return one.point, random.choice(self.run.front), random.random()
        return one.point, other.point, random.uniform(0.3, 0.45)

    def _rule(self, share: float) -> tuple[Rule, Floats]:
        """Mostly the pool's best rule, and the order in which a member finishes its jobs."""
        random, pool = self.random, self.pools[share]
        rule, plenty = pool.rule, self.effort.plenty
        if rule is None or random.random() < 0.2 + 0.6 * plenty:
            rule = rules.random_rule(self.problem, share, random)
            # Wide spreads keep machines waiting: seldom good, but some points need it.
            rule = rule._replace(spread=rule.spread * 16 ** (plenty * random.random()))
        # An anneal on a large shop has too few steps to repair a poor order.
        size = self.problem.instance.n_operations
        if pool.rule is None or random.random() < 0.05 + 0.4 * size / (size + 4000):
            return rule, rules.first_bias(self.problem, share, random)
        return rule, rules.ranked(
            random.choice(pool.members).times[self.problem.flat.first[1:] - 1]
        )

    def _any_pool(self) -> Pool:
        pools = (*self.pools.values(), self.population.shortest)
        return self.random.choice([pool for pool in pools if pool.members])

    def _any_member(self) -> Point:
        return self.random.choice(self.random.choice(list(self.pools.values())).members).point
