"""An instance with its objectives, ready for the core."""

from functools import cached_property

import numpy as np

from jsscore.core.anneals.chain import Point
from jsscore.core.schedule.decoder import decode
from jsscore.core.schedule.non_delay import dispatch
from jsscore.core.shop.shop import Shop
from jsscore.errors import SettingsError
from jsscore.model.arrays import Indices, Ticks
from jsscore.model.instance import Instance, flat_of
from jsscore.model.kept import Kept
from jsscore.model.objectives import OBJECTIVES
from jsscore.model.schedule import Schedule
from jsscore.model.schedule_arrays import Placement
from jsscore.search.shop_arrays import shop_arrays


class Problem:
    """Converts between the core's sequences and schedules.

    One objective alone stands on both sides, so that the front is its best schedule. Where work has
    begun, `flat` is the shop that is left.
    """

    def __init__(self, instance: Instance, objectives: tuple[str, ...]) -> None:
        self.instance = instance
        flat = flat_of(instance)
        self.kept = Kept(flat) if flat.kept or flat.now else None
        self.flat = flat = self.kept.rest(instance.n_machines) if self.kept else flat
        self.has_one_objective = len(objectives) == 1
        self.objectives = (OBJECTIVES[objectives[0]], OBJECTIVES[objectives[-1]])
        for objective in self.objectives:
            if objective.largest(flat) >= 2**63 - 1:
                raise SettingsError(
                    f"{objective.name} could exceed 63 bits on this instance; "
                    "give times or weights in a larger unit"
                )
        self.arrays = shop_arrays(flat)
        self.machine, self.n_machines = self.arrays.machine, int(self.arrays.machine.max()) + 1
        self.shop = Shop(self.arrays, [objective.terms(flat)[:5] for objective in self.objectives])
        self._by_rule: dict[str, Indices] = {}

    @property
    def maximum_alone(self) -> bool:
        return self.has_one_objective and self.objectives[0].form.is_maximum

    def point(self, sequence: Indices) -> Point:
        first, second, *_ = decode(self.shop, sequence)
        return Point(first, second, sequence)

    def starts(self, sequence: Indices) -> Ticks:
        return np.frombuffer(decode(self.shop, sequence)[2], np.int64)

    def completions(self, sequence: Indices) -> Ticks:
        return np.frombuffer(decode(self.shop, sequence)[3], np.int64)

    def values(self, first: int, second: int) -> tuple[int | float, ...]:
        one, other = self.objectives
        both = one.value(first, self.flat), other.value(second, self.flat)
        return both[:1] if self.has_one_objective else both

    def schedule(self, sequence: Indices) -> Schedule:
        first, second, starts, _ = decode(self.shop, sequence)
        placement = self._placement(sequence, np.frombuffer(starts, np.int64))
        return Schedule(self.instance, self._with_kept(placement), self.values(first, second))

    def placement(self, sequence: Indices) -> Placement:
        return self._placement(sequence, self.starts(sequence))

    def sequence_of_whole(self, placement: Placement) -> Indices:
        """The sequence of a schedule of the whole instance, with its begun work."""
        choices = placement.options - flat_of(self.instance).first_option[:-1]
        if self.kept:
            choices[self.kept.ops] = 0
        return self.sequence(placement._replace(options=self.flat.first_option[:-1] + choices))

    def sequence(self, placement: Placement) -> Indices:
        """Decodes to the same machine orders, with nothing started later."""
        flat, (starts, options, turns, _) = self.flat, placement
        # An operation of zero length goes before one that starts at the same instant.
        ties = flat.level[flat.job] if turns is None else turns
        order = np.lexsort((ties, flat.duration[options] > 0, starts))
        entries = flat.job + len(flat.release) * (options - flat.first_option[:-1])
        sequence: Indices = entries[order]
        return sequence

    def by_time(self, sequence: Indices) -> Indices:
        """The same schedule, with its operations in the order in which they start."""
        return self.sequence(self.placement(sequence))

    def _placement(self, sequence: Indices, starts: Ticks) -> Placement:
        flat = self.flat
        if not (flat.has_alternatives or flat.ties_matter):
            return Placement(starts, flat.first_option[:-1])
        choices, jobs = np.divmod(sequence, len(flat.release))
        turns = np.argsort(jobs, kind="stable").astype(np.int32)
        options = flat.first_option[:-1] + choices[turns]
        return Placement(starts, options, turns if flat.ties_matter else None)

    def _with_kept(self, placement: Placement) -> Placement:
        if not (kept := self.kept):
            return placement
        flat, starts, turns = flat_of(self.instance), placement.starts.copy(), placement.turns
        options = placement.options - self.flat.first_option[:-1] + flat.first_option[:-1]
        starts[kept.ops], options[kept.ops] = kept.starts, kept.options
        if flat.ties_matter and turns is not None:
            turns[kept.ops] = np.arange(len(kept.ops)) - len(kept.ops)
            return Placement(starts, options, np.argsort(np.argsort(turns)).astype(np.int32))
        return Placement(starts, options)

    @cached_property
    def makespan_bound(self) -> int:
        """A lower bound: the longest job, or the busiest machine with its least head and tail."""
        flat = self.flat
        finish = flat.release + flat.remaining[flat.first[:-1]]
        bound = np.flatnonzero(np.diff(flat.first_option) == 1)  # the operations without a choice
        machine = self.machine[flat.first_option[bound]]
        load = np.zeros(self.n_machines, np.int64)
        head, tail = np.full((2, self.n_machines), flat.horizon)
        np.add.at(load, machine, flat.shortest[bound])
        np.minimum.at(head, machine, (finish[flat.job] - flat.remaining)[bound])
        np.minimum.at(tail, machine, (flat.remaining - flat.shortest)[bound])
        busiest = (head + load + tail)[machine].max(initial=0)
        return int(max(finish.max(), busiest, -(-flat.work.sum() // self.n_machines)))

    def by_rule(self, rule: str) -> Indices:
        """The sequence of a classic dispatching rule, which the published method starts from."""
        if rule not in self._by_rule:
            flat = self.flat
            rank = {"lpt": -flat.duration, "spt": flat.duration, "mwkr": -flat.remaining}[rule]
            self._by_rule[rule] = dispatch(self.shop, rank)
        return self._by_rule[rule]
