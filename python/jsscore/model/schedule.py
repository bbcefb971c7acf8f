"""One point of a front."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from jsscore.model.arrays import Indices, Ticks
from jsscore.model.calendars import Calendar
from jsscore.model.flat import Flat
from jsscore.model.instance import Instance


class Placement(NamedTuple):
    """All that tells one schedule of a shop from another, by operation."""

    starts: Ticks
    options: Indices
    turns: Indices | None = None  # where `Flat.ties_matter`: of two at one instant, the lower first

    @staticmethod
    def of(
        flat: Flat, point: Mapping[str, Any], ticks: Callable[[list[Any]], Ticks]
    ) -> "Placement":
        """A point of a result's JSON that the checker has passed."""

        def by_operation(key: str) -> list[Any]:
            return [value for row in point[key] for value in row]

        options, turns = flat.first_option[:-1], None
        if flat.has_alternatives:
            options = flat.options_on(by_operation("machines"))
        if flat.ties_matter and point.get("turns") is not None:
            order = np.argsort(np.array(by_operation("turns"), object), kind="stable")
            turns = np.argsort(order).astype(np.int32)
        return Placement(ticks(by_operation("starts")), options, turns)


class Schedule:
    """When and where each operation runs, in the user's unit, and the objectives' values.

    Schedules come from `solve` and `Result.load`; the constructor is not public.

    instance, values: its shop, and its value in each objective.
    """

    def __init__(
        self, instance: Instance, placement: Placement, values: tuple[int | float, ...]
    ) -> None:
        self.instance = instance
        self.values = values
        self._flat = instance._flat
        self._starts, self._options, self._turns = placement

    @cached_property
    def starts(self) -> list[list[int | float]]:
        """starts[job][operation]"""
        return self._flat.by_job(self._flat.times(self._starts))

    @cached_property
    def ends(self) -> list[list[int | float]]:
        """ends[job][operation], after any pause and before any wait"""
        return self._flat.by_job(self._flat.times(self._ends))

    @cached_property
    def machines(self) -> list[list[int]]:
        """machines[job][operation]"""
        return self._flat.by_job(self._machines.tolist())

    @property
    def completions(self) -> list[int | float]:
        """When each job is done, its last wait included."""
        return self._flat.times(self._completions)

    @property
    def makespan(self) -> int | float:
        """When the last job is done."""
        return max(self.completions)

    @property
    def _machines(self) -> Indices:
        return self._flat.machine[self._options]

    @property
    def _durations(self) -> Ticks:
        return self._flat.duration[self._options]

    @property
    def _completions(self) -> Ticks:
        completions: Ticks = (self._ends + self._flat.wait)[self._flat.last]
        return completions

    @cached_property
    def _ends(self) -> Ticks:
        return self._shifted(self._durations, lambda calendar, work: calendar.clock_time(work))

    @cached_property
    def _setups(self) -> Ticks:
        """The set-up time before each operation."""
        flat, setups = self._flat, np.zeros_like(self._starts)
        if not flat.setups:
            return setups
        times_on = {machine: times for machines, times in flat.setups for machine in machines}
        turns = () if self._turns is None else (self._turns,)
        order = np.lexsort((*turns, self._durations > 0, self._starts))
        last: dict[int, str] = {}
        for op, machine in zip(order.tolist(), self._machines[order].tolist(), strict=True):
            if machine in times_on:
                family = flat.family.get(op, "")
                setups[op] = times_on[machine].get((last.get(machine), family), 0)
                last[machine] = family
        return setups

    @cached_property
    def _setup_starts(self) -> Ticks:
        """As late as lets each operation start on time."""
        return self._shifted(
            -self._setups, lambda calendar, work: calendar.clock_time(work + 1) - 1
        )

    def _shifted(self, work: Ticks, clock_time: Callable[[Calendar, Ticks], Ticks]) -> Ticks:
        """Each start, moved by this much of its machine's open time."""
        times, calendars = self._starts + work, self._flat.calendars
        if calendars:
            calendar_of = np.full(self.instance.n_machines, -1)
            for number, calendar in enumerate(calendars):
                calendar_of[calendar.machines] = number
            numbers = np.where(work != 0, calendar_of[self._machines], -1)
            order = np.argsort(numbers, kind="stable")
            _, *groups = np.split(order, np.searchsorted(numbers[order], range(len(calendars))))
            for calendar, ops in zip(calendars, groups, strict=True):
                worked = calendar.working_time(self._starts[ops]) + work[ops]
                times[ops] = clock_time(calendar, worked)
        return times

    def _point(self) -> dict[str, Any]:
        """Its form in JSON, and for the checker."""
        point: dict[str, Any] = {"starts": self.starts, "machines": self.machines}
        if self._turns is not None:
            point["turns"] = self._flat.by_job(self._turns.tolist())
        return point

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Schedule)
            and self.values == other.values
            and np.array_equal(self._starts, other._starts)
            and self.instance == other.instance
            and np.array_equal(self._options, other._options)
        )

    def __hash__(self) -> int:
        return hash(self.values)

    def __repr__(self) -> str:
        return f"<Schedule with values {self.values}>"
