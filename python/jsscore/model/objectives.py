"""The objectives. Each is an exact integer total, divided for display."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from operator import gt, mul, sub
from typing import Literal, NamedTuple

import numpy as np

from jsscore.errors import SettingsError
from jsscore.model.arrays import Ticks
from jsscore.model.flat import Flat
from jsscore.model.instance import flat_of
from jsscore.model.schedule import Schedule, arrays_of
from jsscore.model.units import from_ticks


class Form(NamedTuple):
    """How a total follows from the jobs. The core has a row of the same name in forms.h."""

    name: str
    total: Callable[[list[int], list[int], list[int]], int]  # of dates, weights and completions
    is_maximum: bool = False
    is_regular: bool = True  # finishing a job sooner never hurts
    counts_jobs: bool = False  # and so is not a time
    adds_setups: bool = False  # to what the jobs give


def _excess(weights: list[int], these: list[int], those: list[int]) -> int:
    return sum(map(mul, weights, [gap if gap > 0 else 0 for gap in map(sub, these, those)]))


MAKESPAN = Form("makespan", lambda d, w, ends: max(ends), is_maximum=True)
FLOW = Form("flow", lambda d, w, ends: sum(ends) - sum(d))
MAX_LATE = Form("max_late", lambda d, w, ends: max(0, *map(sub, ends, d)), is_maximum=True)
SUM_LATE = Form("sum_late", lambda d, w, ends: _excess(w, ends, d))
COUNT_LATE = Form("count_late", lambda d, w, ends: sum(map(gt, ends, d)), counts_jobs=True)
SUM_EARLY = Form("sum_early", lambda d, w, ends: _excess(w, d, ends), is_regular=False)
SETUPS = Form("setups", lambda d, w, ends: 0, adds_setups=True)


class Terms(NamedTuple):
    """An objective as the core takes it."""

    form: str
    is_maximum: bool
    is_regular: bool
    dates: Ticks
    weights: Ticks


@dataclass(frozen=True)
class Objective:
    name: str
    form: Form
    against: Literal["zero", "release", "due"]  # what a job's completion is measured from
    weighted: bool = False
    mean: bool = False

    @property
    def label(self) -> str:
        return self.name.replace("_", " ")

    def dates(self, flat: Flat) -> Ticks:
        if self.against == "zero":
            return np.zeros_like(flat.release)
        if self.against == "release":
            return flat.resumed.release if flat.resumed else flat.release
        if flat.due is None:
            raise SettingsError(
                f"{self.name} needs due dates and the instance has none; add a due column, or "
                "derive them with --due-factor (Instance.with_due_factor in Python)"
            )
        return flat.due

    def weights(self, flat: Flat) -> Ticks:
        return flat.weight if self.weighted else np.ones_like(flat.weight)

    def measure(self, flat: Flat) -> Callable[[list[int]], int]:
        """Completion times -> the objective's exact total, less any set-ups."""
        return partial(self.form.total, self.dates(flat).tolist(), self.weights(flat).tolist())

    def of(self, schedule: Schedule) -> int | float:
        flat = flat_of(schedule.instance)
        setups = int(arrays_of(schedule).setups.sum()) if self.form.adds_setups else 0
        return self.value(
            self.measure(flat)(arrays_of(schedule).completions.tolist()) + setups, flat
        )

    def terms(self, flat: Flat) -> Terms:
        form = self.form
        return Terms(
            form.name, form.is_maximum, form.is_regular, self.dates(flat), self.weights(flat)
        )

    def largest(self, flat: Flat) -> int:
        """No total is larger, nor any step on the way to it."""
        reach = [flat.horizon + abs(date) for date in self.dates(flat).tolist()]
        if self.form.is_maximum or self.form.counts_jobs or self.form.adds_setups:
            return max(*reach, len(reach))
        return sum(map(mul, np.maximum(self.weights(flat), 1).tolist(), reach))

    def divisor(self, flat: Flat) -> int:
        if self.form.counts_jobs:
            return 1
        jobs = len(flat.release) if self.mean else 1
        return flat.time_scale * jobs * (flat.weight_scale if self.weighted else 1)

    def value(self, total: int, flat: Flat) -> int | float:
        divisor = self.divisor(flat)
        return total / divisor if self.mean else from_ticks(total, divisor)


OBJECTIVES = {
    objective.name: objective
    for objective in (
        Objective("makespan", MAKESPAN, "zero"),
        Objective("mean_flow_time", FLOW, "release", mean=True),
        Objective("weighted_flow_time", SUM_LATE, "release", weighted=True),
        Objective("max_tardiness", MAX_LATE, "due"),
        Objective("mean_tardiness", SUM_LATE, "due", mean=True),
        Objective("weighted_tardiness", SUM_LATE, "due", weighted=True),
        Objective("tardy_jobs", COUNT_LATE, "due"),
        Objective("mean_earliness", SUM_EARLY, "due", mean=True),
        Objective("total_setup_time", SETUPS, "zero"),
    )
}
DEFAULT_OBJECTIVES = ("makespan", "mean_flow_time")
