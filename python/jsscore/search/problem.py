"""An instance with two objectives, ready for the core."""

from functools import cached_property

import numpy as np

from jsscore.core.anneals.chain import Point
from jsscore.core.schedule.dispatch import dispatch
from jsscore.core.schedule.graph import decode
from jsscore.core.shop.shop import Shop
from jsscore.errors import SettingsError
from jsscore.model.flat import Indices, Ticks
from jsscore.model.instance import Instance
from jsscore.model.objectives import OBJECTIVES
from jsscore.model.schedule import Schedule


class Problem:
    """Converts between the core's sequences of job numbers and start times."""

    def __init__(self, instance: Instance, objectives: tuple[str, str]) -> None:
        self.instance = instance
        self.flat = flat = instance._flat
        self.objectives = (OBJECTIVES[objectives[0]], OBJECTIVES[objectives[1]])
        # Numbered by first use, so that neither unused machines nor their numbering matter.
        _, first_use, machine = np.unique(flat.machine, return_index=True, return_inverse=True)
        self.machine: Ticks = np.argsort(np.argsort(first_use))[machine].astype(np.int64)
        for objective in self.objectives:
            if objective.largest(flat) >= 2**63 - 1:
                raise SettingsError(
                    f"{objective.name} could exceed 63 bits on this instance; "
                    "give times or weights in a larger unit"
                )
        terms = [objective.terms(flat) for objective in self.objectives]
        self.shop = Shop(flat.first, self.machine, flat.duration, flat.release, terms)
        self._by_rule: dict[str, Indices] = {}

    def point(self, sequence: Indices) -> Point:
        first, second, _ = decode(self.shop, sequence)
        return Point(first, second, sequence)

    def starts(self, sequence: Indices) -> Ticks:
        return np.frombuffer(decode(self.shop, sequence)[2], np.int64)

    def completions(self, sequence: Indices) -> Ticks:
        last = self.flat.last
        ends: Ticks = self.starts(sequence)[last] + self.flat.duration[last]
        return ends

    def values(self, first: int, second: int) -> tuple[int | float, int | float]:
        one, other = self.objectives
        return one.value(first, self.flat), other.value(second, self.flat)

    def schedule(self, sequence: Indices) -> Schedule:
        first, second, starts = decode(self.shop, sequence)
        return Schedule(self.instance, np.frombuffer(starts, np.int64), self.values(first, second))

    def sequence(self, starts: Ticks) -> Indices:
        """Decodes to the same machine orders, with nothing started later."""
        # An operation of zero length goes before one that starts at the same instant.
        return self.flat.job[np.lexsort((self.flat.duration > 0, starts))]

    def by_time(self, sequence: Indices) -> Indices:
        """The same schedule, with its operations in the order in which they start."""
        return self.sequence(self.starts(sequence))

    @cached_property
    def makespan_bound(self) -> int:
        """A lower bound: the longest job, or the busiest machine with its least head and tail."""
        flat, machines = self.flat, int(self.machine.max()) + 1
        finish = flat.release + flat.work
        load = np.zeros(machines, np.int64)
        head, tail = np.full((2, machines), flat.horizon)
        np.add.at(load, self.machine, flat.duration)
        np.minimum.at(head, self.machine, finish[flat.job] - flat.remaining)
        np.minimum.at(tail, self.machine, flat.remaining - flat.duration)
        return int(max(finish.max(), (head + load + tail).max()))

    def dispatch(self, rank: Ticks) -> Indices:
        """Non-delay: a free machine takes the operation of least rank, then of the lowest job."""
        return dispatch(self.shop, rank)

    def by_rule(self, rule: str) -> Indices:
        """The sequence of a classic dispatching rule."""
        if rule not in self._by_rule:
            flat = self.flat
            rank = {"lpt": -flat.duration, "spt": flat.duration, "mwkr": -flat.remaining}[rule]
            self._by_rule[rule] = self.dispatch(rank)
        return self._by_rule[rule]
