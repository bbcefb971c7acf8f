"""An instance with its objectives, ready for the core."""

from functools import cached_property

import numpy as np

from jsscore.core.anneals.chain import Point
from jsscore.core.schedule.decoder import decode
from jsscore.core.schedule.non_delay import dispatch
from jsscore.core.shop.shop import Shop
from jsscore.errors import SettingsError
from jsscore.model.arrays import Indices, Ticks
from jsscore.model.instance import Instance
from jsscore.model.objectives import OBJECTIVES
from jsscore.model.schedule import Schedule
from jsscore.model.schedule_arrays import Placement, ScheduleArrays, slots
from jsscore.search.reduction import Reduction
from jsscore.search.shop_arrays import shop_arrays


class Problem:
    """Converts between the core's sequences and schedules.

    One objective alone stands on both sides, so that the front is its best schedule. `flat` is the
    shop as the search knows it, which `Reduction` makes of the `whole` one.
    """

    def __init__(self, instance: Instance, objectives: tuple[str, ...]) -> None:
        self.instance = instance
        self._reduction = Reduction(instance)
        self.whole, self.flat = self._reduction.whole, (flat := self._reduction.flat)
        self.n_jobs, self.n_operations = len(flat.release), len(flat.wait)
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
        terms = [objective.terms(flat) for objective in self.objectives]
        self.banked_shop = self.shop = Shop(self.arrays, terms)
        # The same, but decoding picks among like resources. Its sequences are valid in both.
        if (needs := self.arrays.needs) and len(needs.banks) < flat.n_resources:
            self.banked_shop = Shop(self.arrays, terms, banking=True)
        self._by_rule: dict[str, Indices] = {}

    @property
    def maximum_alone(self) -> bool:
        return self.has_one_objective and self.objectives[0].form.is_maximum

    @property
    def side_of_changes(self) -> int | None:
        """Which of two objectives counts the changes from an old plan, if one does."""
        first, second = (each.form.counts_changes for each in self.objectives)
        return None if first == second else int(second)

    @cached_property
    def n_working_machines(self) -> int:
        """Without those that only kept and closing operations have, which take no time."""
        return max(len(np.unique(self.machine[self.flat.duration > 0])), 1)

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
        return Schedule(
            self.instance, self._reduction.of_whole(placement), self.values(first, second)
        )

    def placement(self, sequence: Indices) -> Placement:
        return self._placement(sequence, self.starts(sequence))

    def sequence_of_whole(self, placement: Placement) -> Indices:
        """The sequence of a schedule of the whole instance, with its begun work."""
        return self._sequence(*self._reduction.reduced(placement))

    def sequence(self, placement: Placement) -> Indices:
        """Decodes to the same queues, with nothing started later."""
        order = ScheduleArrays(self.flat, placement).order
        return self._sequence(order, placement.options, placement.resources)

    def _sequence(self, order: Ticks, options: Indices, resources: Indices | None) -> Indices:
        entries = self.flat.job + self.n_jobs * (options - self.flat.first_option[:-1])
        held = () if resources is None else resources.ravel()
        return np.concatenate([entries[order], held], dtype=np.int32, casting="unsafe")

    @cached_property
    def _n_needs(self) -> Ticks:
        """By option."""
        return np.array(list(map(len, self.flat.need_sets)))[self.flat.need_set]

    def job_by_job(self) -> Indices:
        """A sequence that takes no search: each job after its parts, on the first options."""
        order = np.argsort(self.flat.level[self.flat.job], kind="stable")
        return self.staffed(order, self.flat.first_option[:-1])

    def staffed(self, order: Ticks, options: Indices) -> Indices:
        """The sequence of operations in this order, with some resources that can do the options."""
        if not (needs := self.arrays.needs):
            return self._sequence(order, options, None)
        proven = slots(self.flat, [each.proven for each in needs.sets])
        return self._sequence(order, options, proven[needs.set_of_option[options]])

    def by_time(self, sequence: Indices) -> Indices:
        """The same schedule, with its operations in the order in which they start."""
        return self.sequence(self.placement(sequence))

    def _placement(self, sequence: Indices, starts: Ticks) -> Placement:
        flat = self.flat
        if not (flat.has_alternatives or flat.ties_matter or flat.n_slots):
            return Placement(starts, flat.first_option[:-1])
        choices, jobs = np.divmod(sequence[: self.n_operations], self.n_jobs)
        turns = np.argsort(jobs, kind="stable").astype(np.int32)
        options, resources = flat.first_option[:-1] + choices[turns], None
        if flat.n_slots:
            resources = sequence[self.n_operations :].reshape(len(starts), -1).copy()
            resources[np.arange(flat.n_slots) >= self._n_needs[options, None]] = -1
        return Placement(starts, options, turns if flat.ties_matter else None, resources)

    @cached_property
    def makespan_bound(self) -> int:
        """A lower bound: the longest job, or the busiest machine with its least head and tail."""
        flat = self.flat
        finish = flat.release + flat.remaining[flat.first[:-1]]
        fixed = np.flatnonzero(np.diff(flat.first_option) == 1)  # the operations without a choice
        machine = self.machine[flat.first_option[fixed]]
        load = np.zeros(self.n_machines, np.int64)
        head, tail = np.full((2, self.n_machines), flat.horizon)
        np.add.at(load, machine, flat.shortest[fixed])
        np.minimum.at(head, machine, (finish[flat.job] - flat.remaining)[fixed])
        np.minimum.at(tail, machine, self.arrays.remaining[fixed])
        busiest = (head + load + tail)[machine].max(initial=0)
        return int(max(finish.max(), busiest, -(-flat.work.sum() // self.n_machines)))

    def by_rule(self, rule: str) -> Indices:
        """The sequence of a classic dispatching rule, which the published method starts from."""
        if rule not in self._by_rule:
            flat = self.flat
            rank = {"lpt": -flat.duration, "spt": flat.duration, "mwkr": -flat.remaining}[rule]
            self._by_rule[rule] = dispatch(self.shop, rank)
        return self._by_rule[rule]
