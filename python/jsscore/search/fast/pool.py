"""Good schedules under one cost, kept apart from one another."""

import math
from collections.abc import Callable
from random import Random
from typing import NamedTuple

import numpy as np

from jsscore.core.anneals.chain import Point
from jsscore.model.arrays import Floats, Ticks
from jsscore.search.fast.rules import Rule


class Member(NamedTuple):
    point: Point
    starts: Ticks
    rule: Rule | None  # that has just built it


class Pool:
    """A newcomer must beat every member near it, and then replaces them or else the worst."""

    def __init__(self, size: int, cost: Callable[[Point], float]) -> None:
        self.size, self.cost = size, cost
        self.members: list[Member] = []  # best first
        self.rule: Rule | None = None  # behind the best schedule that a rule has built
        self.rule_cost = math.inf
        self.breadth = 0.0  # the mean distance between members when first full

    @property
    def full(self) -> bool:
        return self.breadth > 0

    def offer(self, newcomer: Member, apart: float) -> None:
        """`apart` is the least distance between members, as a share of the first breadth."""
        cost = self.cost(newcomer.point)
        if newcomer.rule and cost < self.rule_cost:
            self.rule, self.rule_cost = newcomer.rule, cost
        if len(self.members) == self.size and cost > self.cost(self.members[-1].point):
            return
        if self.members:
            near = self._distances(newcomer) <= apart * self.breadth
            if near.any() and cost > self.cost(self.members[near.argmax()].point):
                return
            self.members = [m for m, close in zip(self.members, near, strict=True) if not close]
        self.members = sorted([newcomer, *self.members], key=lambda m: self.cost(m.point))
        del self.members[self.size :]
        if not self.full and len(self.members) == self.size:
            self.breadth = float(self._distances(newcomer).sum()) / (self.size - 1)

    def pair(self, random: Random) -> tuple[Member, Member]:
        one, other = random.sample(self.members * (1 if len(self.members) > 1 else 2), 2)
        return one, other

    def _distances(self, one: Member) -> Floats:
        differences = np.array([other.starts for other in self.members]) - one.starts
        distances: Floats = np.abs(differences).sum(axis=1, dtype=float)
        return distances
