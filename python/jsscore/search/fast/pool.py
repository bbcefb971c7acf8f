"""Good schedules under one cost, kept apart from one another."""

import math
from bisect import bisect_left
from collections.abc import Callable
from random import Random
from typing import NamedTuple

from jsscore.core.anneals.chain import Point
from jsscore.core.schedule.starts import Starts
from jsscore.search.fast.rules import Rule


class Member(NamedTuple):
    point: Point
    starts: Starts
    rule: Rule | None  # the rule that built it, if it comes from dispatching


class Pool:
    """A newcomer must beat every member near it, and then replaces them or else the worst."""

    def __init__(self, size: int, cost: Callable[[Point], float]) -> None:
        self.size, self.cost = size, cost
        self.members: list[Member] = []  # best first
        self.costs: list[float] = []
        self.rule: Rule | None = None  # behind the best schedule that a rule has built
        self.rule_cost = math.inf
        self.breadth = 0.0  # the mean distance from the member that filled it to the others

    @property
    def has_filled(self) -> bool:
        return self.breadth > 0

    def offer(self, newcomer: Member, apart: float) -> None:
        """`apart` is the least distance between members, as a share of the first breadth."""
        cost, members, costs = self.cost(newcomer.point), self.members, self.costs
        if newcomer.rule and cost < self.rule_cost:
            self.rule, self.rule_cost = newcomer.rule, cost
        place = bisect_left(costs, cost)
        if place == self.size:
            return
        distance, least = newcomer.starts.distance, apart * self.breadth
        if any(distance(better.starts) <= least for better in members[:place]):
            return
        for index in reversed(range(place, len(members))):
            if distance(members[index].starts) <= least:
                del members[index], costs[index]
        members.insert(place, newcomer)
        costs.insert(place, cost)
        del members[self.size :], costs[self.size :]
        if not self.has_filled and len(members) == self.size:
            self.breadth = sum(distance(other.starts) for other in members) / (self.size - 1)

    def pair(self, random: Random) -> tuple[Member, Member]:
        one, other = random.sample(self.members * (1 if len(self.members) > 1 else 2), 2)
        return one, other
