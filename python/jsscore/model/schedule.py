"""One point of a front."""

from functools import cached_property

import numpy as np

from jsscore.model.flat import Ticks
from jsscore.model.instance import Instance


class Schedule:
    """When each operation starts, in the user's unit, and the two objective values.

    Schedules come from `solve` and `Result.load`; the constructor is not public.

    instance, values: its shop, and its value in each objective.
    """

    def __init__(
        self, instance: Instance, starts: Ticks, values: tuple[int | float, int | float]
    ) -> None:
        self.instance = instance
        self.values = values
        self._starts = starts

    @cached_property
    def starts(self) -> list[list[int | float]]:
        """starts[job][operation]"""
        flat = self.instance._flat
        return flat.by_job(flat.times(self._starts))

    @cached_property
    def ends(self) -> list[list[int | float]]:
        """ends[job][operation]"""
        flat = self.instance._flat
        return flat.by_job(flat.times(self._starts + flat.duration))

    @property
    def completions(self) -> list[int | float]:
        """When each job is done."""
        flat = self.instance._flat
        return flat.times((self._starts + flat.duration)[flat.last])

    @property
    def makespan(self) -> int | float:
        """When the last job is done."""
        return max(self.completions)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Schedule)
            and self.values == other.values
            and np.array_equal(self._starts, other._starts)
            and self.instance == other.instance
        )

    def __hash__(self) -> int:
        return hash(self.values)

    def __repr__(self) -> str:
        return f"<Schedule with values {self.values}>"
