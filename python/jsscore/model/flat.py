"""An instance as flat integer arrays, the form in which the core takes it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, pairwise
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from jsscore.errors import InstanceError
from jsscore.model.limits import MAX_DECIMAL_TICKS, MAX_TICKS
from jsscore.model.units import Exact, common_scale, from_ticks, to_ticks

Ticks: TypeAlias = NDArray[np.int64]
Indices: TypeAlias = NDArray[np.int32]
Floats: TypeAlias = NDArray[np.float64]
T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Flat:
    """Operations are numbered job by job, in route order."""

    first: Indices  # each job's first operation, then the number of operations
    machine: Indices
    duration: Ticks
    release: Ticks
    due: Ticks | None
    weight: Ticks
    time_scale: int  # ticks in one of the user's units of time
    weight_scale: int
    horizon: int  # no earliest-start schedule ends later

    @cached_property
    def job(self) -> Indices:
        """Each operation's job."""
        return np.repeat(np.arange(len(self.release), dtype=np.int32), np.diff(self.first))

    @cached_property
    def last(self) -> Indices:
        """Each job's last operation."""
        return self.first[1:] - 1

    @cached_property
    def work(self) -> Ticks:
        """Each job's total duration."""
        return np.add.reduceat(self.duration, self.first[:-1])

    @cached_property
    def mean_duration(self) -> float:
        """The scale of temperatures and handicaps, so never 0."""
        return float(self.duration.mean()) or 1.0

    @cached_property
    def remaining(self) -> Ticks:
        """The work of each operation and of those after it in its job."""
        done = np.cumsum(self.duration)
        remaining: Ticks = done[self.last][self.job] - done + self.duration
        return remaining

    def times(self, ticks: Ticks) -> list[int | float]:
        """Ticks in the user's unit."""
        whole: list[int | float] = ticks.tolist()
        if self.time_scale == 1:
            return whole
        return [from_ticks(int(tick), self.time_scale) for tick in whole]

    def by_job(self, values: Sequence[T]) -> list[list[T]]:
        """Cut one value an operation into one list a job."""
        return [list(values[start:stop]) for start, stop in pairwise(self.first.tolist())]


def flatten(
    lengths: list[int],
    machines: list[int],
    durations: list[Exact],
    release: list[Exact],
    due: list[Exact] | None,
    weights: list[Exact],
) -> Flat:
    """Scale checked numbers to integers, and refuse those that could overflow."""
    time_scale = common_scale(chain(durations, release, due or ()))
    weight_scale = common_scale(weights)
    duration_ticks, release_ticks = to_ticks(durations, time_scale), to_ticks(release, time_scale)
    due_ticks, weight_ticks = to_ticks(due or (), time_scale), to_ticks(weights, weight_scale)
    horizon = max(release_ticks) + sum(duration_ticks)
    _refuse_past_limit("the total work plus the last release date", horizon, time_scale)
    _refuse_past_limit("a due date", max(map(abs, due_ticks), default=0), time_scale)
    _refuse_past_limit("a weight", max(weight_ticks), weight_scale)
    return Flat(
        first=np.cumsum([0, *lengths], dtype=np.int32),
        machine=np.array(machines, dtype=np.int32),
        duration=np.array(duration_ticks, dtype=np.int64),
        release=np.array(release_ticks, dtype=np.int64),
        due=None if due is None else np.array(due_ticks, dtype=np.int64),
        weight=np.array(weight_ticks, dtype=np.int64),
        time_scale=time_scale,
        weight_scale=weight_scale,
        horizon=horizon,
    )


def _refuse_past_limit(what: str, ticks: int, scale: int) -> None:
    limit = MAX_TICKS if scale == 1 else MAX_DECIMAL_TICKS
    if ticks > limit:
        raise InstanceError(
            f"{what} is {from_ticks(ticks, scale)}, past the limit of {from_ticks(limit, scale)}; "
            "use a larger unit or fewer decimals"
        )
