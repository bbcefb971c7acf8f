"""Draws the schedules that new anneals start from."""

from random import Random

from jsscore.core.anneals.chain import Point
from jsscore.search.fast.parameters import PopulationParameters
from jsscore.search.fast.population import Population


class Parents:
    def __init__(
        self, population: Population, parameters: PopulationParameters, random: Random
    ) -> None:
        self.population, self.pools = population, population.pools
        self.parameters, self.random = parameters, random

    def weight(self) -> float:
        """On the first objective: the key of a pool."""
        return self.random.choice(list(self.pools))

    def member(self, weight: float) -> Point:
        """Of that weight's pool."""
        return self.random.choice(self.pools[weight].members).point

    def any_good(self) -> Point:
        """A point of the front, or a member of any pool."""
        if self.random.random() < self.parameters.from_front:
            return self.random.choice(self.population.run.front)
        pools = [pool for pool in self.population.all_pools if pool.members]
        return self.random.choice(self.random.choice(pools).members).point

    def of_low_maximum(self) -> tuple[Point, Point]:
        """Two members of the maximum's pool, or one twice while that pool has too few."""
        pool = self.population.maximum_pool
        if not pool.has_filled:
            return (start := self.member(self.weight())), start
        one, other = pool.pair(self.random)
        return one.point, other.point
