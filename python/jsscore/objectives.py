"""The objectives. Each is an exact integer total over the jobs, divided for display."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import gt, mul, sub
from typing import Literal

import numpy as np

from jsscore.errors import SettingsError
from jsscore.flat import Flat, Ticks
from jsscore.units import from_ticks


@dataclass(frozen=True)
class Objective:
    name: str
    form: Literal["makespan", "flow", "max_late", "sum_late", "count_late", "sum_early"]
    against: Literal["zero", "release", "due"]  # what a job's completion is measured from
    weighted: bool = False
    mean: bool = False

    @property
    def label(self) -> str:
        return self.name.replace("_", " ")

    @property
    def is_maximum(self) -> bool:
        return self.form in ("makespan", "max_late")

    def dates(self, flat: Flat) -> Ticks:
        if self.against == "zero":
            return np.zeros_like(flat.release)
        if self.against == "release":
            return flat.release
        if flat.due is None:
            raise SettingsError(
                f"{self.name} needs due dates and the instance has none; add a due column, or "
                "derive them with --due-factor (Instance.with_due_factor in Python)"
            )
        return flat.due

    def weights(self, flat: Flat) -> Ticks:
        return flat.weight if self.weighted else np.ones_like(flat.weight)

    def measure(self, flat: Flat) -> Callable[[list[int]], int]:
        """Completion times -> the objective's exact total."""
        dates: list[int] = self.dates(flat).tolist()
        weights: list[int] = self.weights(flat).tolist()
        released = sum(dates)

        def excess(these: list[int], those: list[int]) -> int:
            return sum(map(mul, weights, [gap if gap > 0 else 0 for gap in map(sub, these, those)]))

        forms: dict[str, Callable[[list[int]], int]] = {
            "makespan": max,
            "flow": lambda ends: sum(ends) - released,
            "max_late": lambda ends: max(0, *map(sub, ends, dates)),
            "sum_late": lambda ends: excess(ends, dates),
            "count_late": lambda ends: sum(map(gt, ends, dates)),
            "sum_early": lambda ends: excess(dates, ends),
        }
        return forms[self.form]

    def divisor(self, flat: Flat) -> int:
        if self.form == "count_late":
            return 1
        jobs = len(flat.release) if self.mean else 1
        return flat.time_scale * jobs * (flat.weight_scale if self.weighted else 1)

    def value(self, total: int, flat: Flat) -> int | float:
        divisor = self.divisor(flat)
        return total / divisor if self.mean else from_ticks(total, divisor)


OBJECTIVES = {
    objective.name: objective
    for objective in (
        Objective("makespan", "makespan", "zero"),
        Objective("mean_flow_time", "flow", "release", mean=True),
        Objective("weighted_flow_time", "sum_late", "release", weighted=True),
        Objective("max_tardiness", "max_late", "due"),
        Objective("mean_tardiness", "sum_late", "due", mean=True),
        Objective("weighted_tardiness", "sum_late", "due", weighted=True),
        Objective("tardy_jobs", "count_late", "due"),
        Objective("mean_earliness", "sum_early", "due", mean=True),
    )
}
DEFAULT_OBJECTIVES = ("makespan", "mean_flow_time")
