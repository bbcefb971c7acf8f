"""One point of a front."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from jsscore.model.instance import Instance, flat_of, step_labels
from jsscore.model.schedule_arrays import Placement, ScheduleArrays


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
        self._flat = flat_of(instance)
        self._arrays = ScheduleArrays(self._flat, placement)

    @cached_property
    def starts(self) -> list[list[int | float]]:
        """starts[job][operation]"""
        return self._flat.by_job(self._flat.times(self._arrays.starts))

    @cached_property
    def ends(self) -> list[list[int | float]]:
        """ends[job][operation], after any pause and before any wait"""
        return self._flat.by_job(self._flat.times(self._arrays.ends))

    @cached_property
    def machines(self) -> list[list[int]]:
        """machines[job][operation]"""
        return self._flat.by_job(self._arrays.machines.tolist())

    @cached_property
    def options(self) -> list[list[int]]:
        """options[job][operation], the place of the chosen one among the operation's options"""
        return self._flat.by_job(self._arrays.choices.tolist())

    @cached_property
    def resources(self) -> list[list[list[int]]]:
        """resources[job][operation], with one for each need: the operation's, then the option's"""
        return self._flat.by_job(self._resources())

    @property
    def completions(self) -> list[int | float]:
        """When each job is done, its last wait included."""
        return self._flat.times(self._arrays.completions)

    @property
    def makespan(self) -> int | float:
        """When the last job is done."""
        return max(self.completions)

    def rows(self) -> list[dict[str, Any]]:
        """A dictionary an operation: job, step (from 1), label, machine, start and end.

        Where the shop has workers or tools, `resources` lists their names.
        """
        shop, flat, arrays = self.instance, self._flat, self._arrays
        columns: dict[str, list[Any]] = {
            "job": [shop.job_names[job] for job in flat.job.tolist()],
            "step": (flat.step + 1).tolist(),
            "label": step_labels(shop),
            "machine": [shop.machine_names[machine] for machine in arrays.machines.tolist()],
            "start": flat.times(arrays.starts),
            "end": flat.times(arrays.ends),
        }
        if names := shop.resource_names:
            columns["resources"] = [[names[each] for each in own] for own in self._resources()]
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]

    def _resources(self) -> list[list[int]]:
        if self._arrays.resources is None:
            return [[] for _ in self._arrays.starts]
        return [[each for each in row if each >= 0] for row in self._arrays.resources.tolist()]

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Schedule)
            and self.values == other.values
            and np.array_equal(self._arrays.starts, other._arrays.starts)
            and self.instance == other.instance
            and np.array_equal(self._arrays.options, other._arrays.options)
            and (not self._flat.n_slots or self.resources == other.resources)
        )

    def __hash__(self) -> int:
        return hash(self.values)

    def __repr__(self) -> str:
        return f"<Schedule with values {self.values}>"


def arrays_of(schedule: Schedule) -> ScheduleArrays:
    return schedule._arrays


def as_point(schedule: Any) -> dict[str, Any]:
    """Any form of schedule that `check` takes, as a point of a result's JSON."""
    if not isinstance(schedule, Schedule):
        return dict(schedule) if isinstance(schedule, Mapping) else {"starts": schedule}
    point: dict[str, Any] = {"starts": schedule.starts, "machines": schedule.machines}
    if schedule._flat.features_of_format_3:
        point |= {"options": schedule.options, "resources": schedule.resources}
    if (turns := schedule._arrays.turns) is not None:
        point["turns"] = schedule._flat.by_job(turns.tolist())
    return point
