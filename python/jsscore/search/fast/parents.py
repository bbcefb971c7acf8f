"""What a new anneal of the fast method inherits: schedules, rules and orders of jobs, at random."""

from random import Random

import numpy as np

from jsscore.core.anneals.chain import Point
from jsscore.model.arrays import Floats
from jsscore.search.fast import rules
from jsscore.search.fast.parameters import LagrangianParameters, Parameters
from jsscore.search.fast.pool import Member
from jsscore.search.fast.population import Population
from jsscore.search.fast.rules import Rule


class Parents:
    def __init__(self, population: Population, parameters: Parameters, random: Random) -> None:
        self.population, self.pools, self.random = population, population.pools, random
        self.run, self.problem, self.parameters = population.run, population.run.problem, parameters

    def weight(self) -> float:
        """On the first objective: the key of a pool."""
        return self.random.choice(list(self.pools))

    def member(self, weight: float | None = None) -> Member:
        return self.random.choice(self.pools[weight or self.weight()].members)

    def member_mostly_of(self, weight: float) -> Member:
        if self.random.random() < self.parameters.population.own_pool:
            return self.member(weight)
        pools = [*self.pools.values(), self.population.maximum_pool]
        return self.random.choice(self.random.choice([p for p in pools if p.members]).members)

    def member_or_front_point(self, from_pool: float, weight: float | None = None) -> Point:
        if self.random.random() < from_pool:
            return (self.member_mostly_of(weight) if weight else self.member()).point
        return self.random.choice(self.run.front)

    def path(self) -> tuple[Point, Point, float]:
        """Two schedules of a low maximum, and how far to go from the one to the other."""
        random, pool = self.random, self.population.maximum_pool
        given = self.parameters.critical_path
        if self.problem.instance.n_operations > given.most_relinked:
            return self.population.least_maximum, self.population.least_maximum, 0.0
        if not pool.full:
            return (start := self.member().point), start, 0.0
        one, other = pool.pair(random)
        if random.random() < given.towards_front:  # which keeps bringing in other orders of jobs
            return one.point, random.choice(self.run.front), random.random()
        return one.point, other.point, random.uniform(*given.relinked)

    def shifts(self, given: LagrangianParameters) -> dict[int, float]:
        """By job, as shares of the makespan; perhaps none. Settling alone seldom goes so far."""
        random, n_jobs = self.random, self.problem.instance.n_jobs
        if random.random() >= given.reshuffled:
            return {}
        jobs = random.choices(range(n_jobs), k=given.shifted_jobs)
        return {job: random.uniform(-given.shift, given.shift) for job in jobs}

    def rule(self, weight: float) -> Rule | None:
        """Mostly the pool's best rule; None where it is the turn of a new one."""
        best, given = self.pools[weight].rule, self.parameters.priorities
        chance = given.new_rule + given.new_rule_with_slack * self.population.budget.slack
        return best if best and self.random.random() > chance else None

    def bias(self, weight: float) -> Floats:
        """The order in which a member of the pool starts its last steps, or else a new one."""
        random, shop, given = self.random, self.problem.instance, self.parameters.priorities
        if random.random() < given.random_order * self.population.budget.slack**2:
            return np.array([random.random() for _ in range(shop.n_jobs)])
        # An anneal on a large shop has too few steps to repair a poor order.
        size = shop.n_operations
        textbook = given.textbook_order_if_large * size / (size + given.large_size)
        if self.pools[weight].rule is None or random.random() < given.textbook_order + textbook:
            return rules.textbook_bias(self.problem, weight, given, random)
        return self.order_of(self.member(weight))

    def order_of(self, member: Member) -> Floats:
        return rules.ranked(self.problem.starts(member.point.sequence)[self.problem.flat.last])
