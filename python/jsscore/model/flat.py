"""An instance as flat integer arrays, the form in which the search takes it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from jsscore.model.arrays import Indices, Ticks
from jsscore.model.calendars import OpenTime
from jsscore.model.setups import Change, SetupTable
from jsscore.model.units import from_ticks

T = TypeVar("T")


class Resumed(NamedTuple):
    """What the kept operations leave behind."""

    free: dict[int, int]  # by machine: from when
    family: dict[int, str]  # by machine, where it has had an operation
    setup_time: int
    release: Ticks  # by job: what flow times count from


@dataclass(frozen=True, eq=False)
class Flat:
    """Operations are numbered job by job in route order, and options operation by operation."""

    first: Indices  # each job's first operation, then the number of operations
    first_option: Indices  # the same for the operations' options
    machine: Indices  # by option
    duration: Ticks  # by option
    family: dict[int, str]  # by operation, where it is not ""
    wait: Ticks  # by operation
    release: Ticks  # by job
    due: Ticks | None
    weight: Ticks
    parts: dict[int, tuple[int, ...]]  # by job, where it has any; a job is listed after its parts
    setups: list[SetupTable]
    calendars: list[OpenTime]
    now: int  # nothing but what is kept starts before this
    kept: dict[int, tuple[int, int]]  # by operation: its machine and start, in a valid order
    time_scale: int  # ticks in one of the user's units of time
    weight_scale: int
    horizon: int  # no earliest-start schedule ends later
    resumed: "Resumed | None" = None  # in the shop that is left of another one

    @cached_property
    def features(self) -> list[str]:
        """What the textbook job shop lacks."""
        present = {
            "alternative machines": self.has_alternatives,
            "set-up times": self.setups,
            "calendars": self.calendars,
            "waits": self.wait.any(),
            "assembly": self.parts,
            "begun work": self.now or self.kept or self.resumed,
        }
        return [feature for feature, has in present.items() if has]

    @property
    def has_alternatives(self) -> bool:
        return len(self.machine) > len(self.wait)

    @cached_property
    def ties_matter(self) -> bool:
        """Whether start times can leave open an order of operations that set-ups depend on."""
        return bool(self.setups) and not self.duration.all()

    @cached_property
    def job(self) -> Indices:
        """Each operation's job."""
        return _owners(self.first)

    @cached_property
    def step(self) -> Indices:
        """Each operation's place in its job, from 0."""
        return np.arange(len(self.wait), dtype=np.int32) - self.first[self.job]

    @cached_property
    def operation(self) -> Indices:
        """Each option's operation."""
        return _owners(self.first_option)

    @cached_property
    def last(self) -> Indices:
        """Each job's last operation."""
        return self.first[1:] - 1

    @cached_property
    def level(self) -> Indices:
        """By job: higher than that of each of its parts."""
        level = np.zeros(len(self.release), np.int32)
        level[list(self.parts)] = np.arange(1, len(self.parts) + 1)
        return level

    @cached_property
    def shortest(self) -> Ticks:
        """Each operation's least duration."""
        return np.minimum.reduceat(self.duration, self.first_option[:-1])

    @cached_property
    def work(self) -> Ticks:
        """Each job's least total duration."""
        return np.add.reduceat(self.shortest, self.first[:-1])

    @cached_property
    def mean_duration(self) -> float:
        """The scale of temperatures and handicaps, so never 0."""
        return float(self.shortest.mean()) or 1.0

    @cached_property
    def remaining(self) -> Ticks:
        """The least time from each operation's start until its job is complete."""
        own = self.shortest + self.wait
        done = np.cumsum(own)
        remaining: Ticks = done[self.last][self.job] - done + own
        return remaining

    @cached_property
    def setups_on(self) -> dict[int, dict[Change, int]]:
        """By machine, where it has any."""
        return {machine: times for machines, times in self.setups for machine in machines}

    def option_on(self, op: int, machine: int) -> int | None:
        options = range(self.first_option[op], self.first_option[op + 1])
        return next((option for option in options if self.machine[option] == machine), None)

    def options_on(self, machines: Sequence[int]) -> Indices:
        """Each operation's option on these machines, of which it must have one."""
        chosen = self.machine == np.array(machines, np.int32)[self.operation]
        return np.flatnonzero(chosen).astype(np.int32)

    def times(self, ticks: Ticks) -> list[int | float]:
        """Ticks in the user's unit."""
        whole: list[int | float] = ticks.tolist()
        if self.time_scale == 1:
            return whole
        return [from_ticks(int(tick), self.time_scale) for tick in whole]

    def by_job(self, values: Sequence[T]) -> list[list[T]]:
        """Cut one value an operation into one list a job."""
        return [list(values[start:stop]) for start, stop in pairwise(self.first.tolist())]


def _owners(first: Indices) -> Indices:
    return np.repeat(np.arange(len(first) - 1, dtype=np.int32), np.diff(first))
