"""The fast method's kinds of anneal: where each starts, what it aims at, and who learns from it.

A method here draws all it needs from the present state and returns a job, whose work then
touches nothing that is shared.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count
from random import Random
from typing import NamedTuple, TypeAlias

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
from jsscore.methods.knobs import K
from jsscore.methods.pipeline import Job
from jsscore.methods.pool import Member, Pool
from jsscore.methods.rules import Rule
from jsscore.run import Run

MAX_ROLLOUT_JOBS = 2**14
MAX_RELINKED_OPERATIONS = 5000  # relinking takes time quadratic in this


class Harvest(NamedTuple):
    outcomes: list[Outcome]
    child: Member


Anneal: TypeAlias = Job[Harvest]


class Anneals:
    def __init__(self, run: Run, effort: Effort, simd: int) -> None:
        self.run, self.problem, self.effort, self.simd = run, run.problem, effort, simd
        self.random, self.streams = Random(run.seed), count()
        self.aims = Aims(run.problem)
        forms = [objective.form for objective in run.problem.objectives]
        self.makespan_side = forms.index("makespan") if "makespan" in forms else None
        breadth = math.sqrt(effort.n_anneals)
        self.pools = {
            share: Pool(
                min(max(2, round(K.pool * breadth / 4)), 16), self.aims.weighted(share).weighted
            )
            for share in (K.lams if self.makespan_side != 1 else [1 - x for x in K.lams])
        }
        self.shortest = Pool(min(max(2, round(K.mpool * breadth / 2.5)), 30), self.makespan)
        self.pending = 0
        self.reserved = 0  # evaluations granted to the job being planned

    def makespan(self, point: Point) -> int:
        return point.second if self.makespan_side else point.first

    @property
    def makespan_can_fall(self) -> bool:
        if self.makespan_side is None:
            return False
        return self.makespan(self.run.front[-self.makespan_side]) > self.problem.least_makespan

    def start_from_classic_rules(self) -> None:
        run, starts = self.run, []
        for rule in ("lpt", "spt", "mwkr")[: run.budget]:
            if starts and run.should_stop():
                break
            starts.append(self.problem.point(self.problem.rules[rule]))
            run.evaluations += self.effort.grant(0, self.effort.dispatch)
        run.add(starts)
        for point in run.front:
            self.share(self.member(point))

    def opening(self) -> Iterator[Anneal]:
        """One quick schedule for each pool, from the second objective's end to the first's."""
        return (self.dispatch(share, 0) for share in sorted(self.pools))

    def explore(self, seconds: float) -> Anneal:
        """Anneal a dispatching rule and the jobs' priorities, then the schedule that they give."""
        share = self.random.choice(list(self.pools))
        too_slow = self.effort.rollout > min(2 * seconds, 1)
        if too_slow or self.problem.instance.n_jobs > MAX_ROLLOUT_JOBS:
            return self.dispatch(share, seconds)
        aim, (rule, bias) = self.aims.weighted(share), self.rule_for(share)
        hot = K.pT * self.problem.flat.mean_duration
        task = self.task(self.run.front[0].sequence, (1 - K.pol) * seconds, self.effort.rollout)
        swaps = self.swaps(aim, K.pol * seconds)

        def work() -> Harvest:
            built, best_rule = anneal_priorities(task, aim, rule, bias.tolist(), hot, self.simd)
            polished = swaps(built.best.sequence)
            return Harvest([built, polished], self.member(polished.best, Rule(*best_rule)))

        return self.job(work)

    def dispatch(self, share: float, seconds: float) -> Anneal:
        """`explore` for shops too large for rollouts: vary a rule by plain dispatching."""
        aim, (rule, bias) = self.aims.weighted(share), self.rule_for(share)
        tries, random = self.grant(seconds, self.effort.dispatch), Random(self.random.random())

        def work() -> Harvest:
            best_rule, points = rule, [self.dispatched(rule, bias)]
            while len(points) < tries and not self.run.should_stop():
                trial = rules.near(best_rule, random)
                points.append(self.dispatched(trial, bias))
                if aim.weighted(points[-1]) < aim.weighted(points[0]):
                    best_rule, points[0], points[-1] = trial, points[-1], points[0]
            return Harvest(
                [Outcome(points[0], points, len(points))], self.member(points[0], best_rule)
            )

        return self.job(work)

    def shorten(self, seconds: float) -> Anneal:
        """Anneal the makespan, from a schedule on the path between two short ones."""
        random, pool = self.random, self.shortest
        if not pool.full:
            parent = random.choice(random.choice(list(self.pools.values())).members)
            target, share = parent.point, 0.0
        elif random.random() < K.mflow:
            parent = random.choice(pool.members)
            target, share = random.choice(self.run.front), random.random()
        else:
            parent, other = pool.pair(random)
            target, share = other.point, random.uniform(K.rl0, K.rl1)
        if self.problem.instance.n_operations > MAX_RELINKED_OPERATIONS:
            parent = self.member(self.run.front[-(self.makespan_side or 0)])
            share = 0
        task = self.task(parent.point.sequence, seconds, self.effort.makespan)

        def work() -> Harvest:
            start = task.start
            if share:
                start = relink(task.shop, start, target.sequence, share, task.stream)
            temperature = K.mT * self.problem.flat.mean_duration
            outcome = anneal_makespan(task._replace(start=start), temperature, K.mten, K.mspread)
            return Harvest([outcome], self.member(outcome.best))

        return self.job(work, pool)

    def blend(self, seconds: float) -> Anneal:
        """Anneal from a mix of two schedules' times, which is always a valid order."""
        random, front, flat = self.random, self.run.front, self.problem.flat
        share = random.choice(list(self.pools))
        aim, (one, other) = self.aims.weighted(share), self.pools[share].pair(random)
        if random.random() < K.cross:
            pools = [pool for pool in (*self.pools.values(), self.shortest) if pool.members]
            other = random.choice(random.choice(pools).members)
        if random.random() < K.bcap:
            index = random.randrange(len(front))
            one, aim = self.member(front[index]), self.aims.capped(front, index, random)
        mix: float | Floats = random.uniform(0.3, 0.7)
        if random.random() < K.perjob:
            mix = np.array([random.random() for _ in flat.release])[flat.job]
        swaps = self.swaps(aim, seconds)

        def work() -> Harvest:
            outcome = swaps(self.problem.sorted_by(mix * one.times + (1 - mix) * other.times))
            return Harvest([outcome], self.member(outcome.best))

        return self.job(work)

    def polish(self, seconds: float) -> Anneal:
        """Anneal from a point of the front, aiming just inside it."""
        random, front = self.random, self.run.front
        index = random.randrange(len(front))
        start, aim = front[index], self.aims.at(front, index, random)
        if self.shortest.members and self.makespan_side == 0 and random.random() < K.pfrom:
            start, aim = (
                random.choice(self.shortest.members).point,
                self.aims.capped(front, 0, random),
            )
        swaps = self.swaps(aim, seconds)

        def work() -> Harvest:
            outcome = swaps(start.sequence)
            return Harvest([outcome], self.member(outcome.best))

        return self.job(work)

    def swaps(self, aim: Aim, seconds: float) -> Callable[[Indices], Outcome]:
        task = self.task(self.run.front[0].sequence, seconds, self.effort.swap)
        # The more jobs share a sum, the less one move changes it.
        scale = self.problem.flat.mean_duration * min(1, K.hn / self.problem.instance.n_jobs)
        hot, cold = K.hot * scale, K.cold * scale
        return lambda start: anneal(task._replace(start=start), aim, hot, cold, self.simd)

    def rule_for(self, share: float) -> tuple[Rule, Floats]:
        """Mostly a pool member's rule, and the order in which it finishes its jobs."""
        random, parent = self.random, self.random.choice(self.pools[share].members)
        rule = self.pools[share].rule
        if rule is None or random.random() > K.rinh:
            rule = rules.random_rule(self.problem, share, random)
        if self.pools[share].rule is None or random.random() > K.inherit:
            return rule, rules.first_bias(self.problem, share, random)
        return rule, rules.ranked(parent.times[self.problem.flat.first[1:] - 1])

    def dispatched(self, rule: Rule, bias: Floats) -> Point:
        return self.problem.point(rules.without_delay(self.problem, rule, bias))

    def member(self, point: Point, rule: Rule | None = None) -> Member:
        return Member(point, self.problem.middles(point.sequence), rule)

    def grant(self, seconds: float, each: float) -> int:
        evaluations = self.effort.grant(seconds, each)
        self.reserved += evaluations
        return evaluations

    def task(self, start: Indices, seconds: float, each: float) -> Task:
        return self.run.task(start, next(self.streams), self.grant(seconds, each), self.run.front)

    def job(self, work: Callable[[], Harvest], *more_pools: Pool) -> Anneal:
        reserved, self.reserved = self.reserved, 0
        self.pending += 1
        return Job(work, partial(self.merge, reserved, more_pools))

    def merge(self, reserved: int, more_pools: tuple[Pool, ...], harvest: Harvest) -> None:
        used = sum(outcome.evaluations for outcome in harvest.outcomes)
        self.pending -= 1
        self.effort.granted -= reserved - used
        self.run.evaluations += used
        if found := [point for outcome in harvest.outcomes for point in outcome.found]:
            self.run.add(found)
        self.share(harvest.child)
        for pool in more_pools:
            pool.offer(harvest.child, K.mapart * (1 - self.effort.progress))

    def share(self, child: Member) -> None:
        for pool in self.pools.values():
            pool.offer(child, K.apart * (1 - self.effort.progress))
