"""One point of a front."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from jsscore.model.arrays import Indices, Ticks
from jsscore.model.calendars import after_work, next_open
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
        return after_work(self._flat.calendars, self._machines, self._starts, self._durations)

    @cached_property
    def _order(self) -> Ticks:
        """The operations, each after those that it waits for."""
        flat = self._flat
        ties = flat.level[flat.job] if self._turns is None else self._turns
        return np.lexsort((ties, self._durations > 0, self._starts))

    @cached_property
    def _previous(self) -> Ticks:
        """The operation before each on its machine, or -1."""
        queues = self._order[np.argsort(self._machines[self._order], kind="stable")]
        previous, machines = np.full(len(queues), -1), self._machines[queues]
        previous[queues[1:]] = np.where(machines[1:] == machines[:-1], queues[:-1], -1)
        return previous

    @cached_property
    def _setups(self) -> Ticks:
        """The set-up time before each operation."""
        flat = self._flat
        if not flat.setups:
            return np.zeros_like(self._starts)
        families = [*(flat.family.get(op, "") for op in range(len(self._starts))), None]
        neighbours = zip(self._machines.tolist(), self._previous.tolist(), strict=True)
        times = [
            flat.setups_on.get(machine, {}).get((families[previous], str(families[op])), 0)
            for op, (machine, previous) in enumerate(neighbours)
        ]
        return np.array(times, np.int64)

    @cached_property
    def _setup_spans(self) -> tuple[Ticks, Ticks]:
        """When each set-up starts and ends. Like all else, it starts as early as it can."""
        flat, machines = self._flat, self._machines
        earliest = np.full_like(self._starts, flat.now)
        earliest[list(flat.kept)] = 0
        free = np.maximum(np.append(self._ends, 0)[self._previous], earliest)
        starts = np.where(self._setups, next_open(flat.calendars, machines, free), self._starts)
        ends = after_work(flat.calendars, machines, starts, self._setups)
        return np.minimum(starts, self._starts), np.minimum(ends, self._starts)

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
