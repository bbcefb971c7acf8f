"""Schedules to begin from, as the core's sequences."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from jsscore.errors import SettingsError, quoted
from jsscore.model.arrays import Indices, Ticks
from jsscore.model.checker import check
from jsscore.model.findings import Findings
from jsscore.model.instance import flat_of
from jsscore.model.schedule import Schedule, as_point
from jsscore.model.schedule_arrays import Placement
from jsscore.search.problem import Problem


def warm_sequences(problem: Problem, warm_start: Any) -> list[Indices]:
    if isinstance(warm_start, Findings):
        warm_start = warm_start.front
    elif isinstance(warm_start, Schedule):
        warm_start = [warm_start]
    if isinstance(warm_start, str | bytes) or not isinstance(warm_start, Iterable):
        raise SettingsError(f"warm_start must be a result or schedules, not {quoted(warm_start)}")
    sequences = []
    for number, schedule in enumerate(warm_start, 1):
        if faults := check(problem.instance, schedule):
            raise SettingsError(f"warm start {number} does not fit the instance: {faults[0]}")
        placement = Placement.of(flat_of(problem.instance), as_point(schedule), _ranks)
        sequences.append(problem.sequence_of_whole(placement))
    if not sequences:
        raise SettingsError("warm_start holds no schedule")
    return sequences


def _ranks(times: list[Any]) -> Ticks:
    """Only the order of a warm start's times matters, and ranks cannot overflow."""
    return np.unique(np.array(times, dtype=object), return_inverse=True)[1].astype(np.int64)
