"""A schedule as integer arrays, the form in which the rest of the package takes it."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from jsscore.model.arrays import Indices, Ticks
from jsscore.model.calendars import after_work, next_open
from jsscore.model.flat import Flat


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


class ScheduleArrays:
    """A placement and all that follows from it, in ticks. Only `completions` is by job."""

    def __init__(self, flat: Flat, placement: Placement) -> None:
        self.flat = flat
        self.starts, self.options, self.turns = placement

    @property
    def machines(self) -> Indices:
        return self.flat.machine[self.options]

    @property
    def durations(self) -> Ticks:
        return self.flat.duration[self.options]

    @property
    def completions(self) -> Ticks:
        completions: Ticks = (self.ends + self.flat.wait)[self.flat.last]
        return completions

    @cached_property
    def ends(self) -> Ticks:
        return after_work(self.flat.calendars, self.machines, self.starts, self.durations)

    @cached_property
    def order(self) -> Ticks:
        """The operations, each after those that it waits for."""
        flat = self.flat
        ties = flat.level[flat.job] if self.turns is None else self.turns
        return np.lexsort((ties, self.durations > 0, self.starts))

    @cached_property
    def previous(self) -> Ticks:
        """The operation before each on its machine, or -1."""
        queues = self.order[np.argsort(self.machines[self.order], kind="stable")]
        previous, machines = np.full(len(queues), -1), self.machines[queues]
        previous[queues[1:]] = np.where(machines[1:] == machines[:-1], queues[:-1], -1)
        return previous

    @cached_property
    def setups(self) -> Ticks:
        """The set-up time before each operation."""
        flat = self.flat
        if not flat.setups:
            return np.zeros_like(self.starts)
        families = [*(flat.family.get(op, "") for op in range(len(self.starts))), None]
        neighbours = zip(self.machines.tolist(), self.previous.tolist(), strict=True)
        times = [
            flat.setups_on.get(machine, {}).get((families[previous], str(families[op])), 0)
            for op, (machine, previous) in enumerate(neighbours)
        ]
        return np.array(times, np.int64)

    @cached_property
    def setup_spans(self) -> tuple[Ticks, Ticks]:
        """When each set-up starts and ends. Like all else, it starts as early as it can."""
        flat, machines = self.flat, self.machines
        earliest = np.full_like(self.starts, flat.now)
        earliest[list(flat.kept)] = 0
        free = np.maximum(np.append(self.ends, 0)[self.previous], earliest)
        starts = np.where(self.setups, next_open(flat.calendars, machines, free), self.starts)
        ends = after_work(flat.calendars, machines, starts, self.setups)
        return np.minimum(starts, self.starts), np.minimum(ends, self.starts)
