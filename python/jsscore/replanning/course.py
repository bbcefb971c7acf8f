"""How one operation's work advances, from any point of it. Times are exact, in the user's unit."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from jsscore.model.calendars import OpenTime
from jsscore.model.entities import Need
from jsscore.model.flat import Flat
from jsscore.model.joint_hours import ever_together
from jsscore.model.timing import joint_of
from jsscore.model.units import Exact, rational


class Hold(NamedTuple):
    resource: int
    attended: Exact | None = None  # how much of the work holds it; None for all

    @staticmethod
    def of(flat: Flat, need: Need, resource: int) -> "Hold":
        """For a need whose time is in ticks."""
        return Hold(
            resource, None if need.attended is None else flat.exact_time(int(need.attended))
        )


class Course:
    """On one machine, with these workers and tools. It pauses whenever one of them is closed."""

    def __init__(self, flat: Flat, machine: int, holds: Sequence[Hold] = ()) -> None:
        self._flat, self._machine, self._holds = flat, machine, holds

    def for_setup(self) -> "Course":
        """A set-up holds them all throughout."""
        return Course(self._flat, self._machine, [Hold(hold.resource) for hold in self._holds])

    def reached(self, time: Exact, done: Exact, goal: Exact) -> Exact:
        """When the work that is `done` at this time has grown to the goal."""
        for until, calendar in self._phases(done):
            if done < goal:
                part = (goal if until is None else min(until, goal)) - done
                time, done = self._after(calendar, time, part), done + part
        return time

    def done_by(self, stop: Exact, time: Exact, done: Exact = 0) -> Exact:
        """What the work that is `done` at this time has grown to by the stop."""
        for until, calendar in self._phases(done):
            room = max(self._worked(calendar, stop) - self._worked(calendar, time), 0)
            if until is None or done + room <= until:
                return rational(done + room)
            time, done = self._after(calendar, time, until - done), until
        raise AssertionError("the last phase has no end")

    def _phases(self, done: Exact) -> Iterator[tuple[Exact | None, OpenTime | None]]:
        """Until how much of the work each calendar holds."""
        limits = sorted({t for _, t in self._holds if t is not None and t > done})
        machine = self._flat.calendar_of.get(self._machine)
        for until in (*limits, None):
            held = [r for r, t in self._holds if t is None or (until is not None and t >= until)]
            calendars = [machine, *map(self._flat.resource_calendar_of.get, held)]
            # The floor may report a worker whose shifts never meet the machine's.
            can_meet = ever_together([each for each in calendars if each])
            yield until, joint_of(self._flat, calendars) if can_meet else machine

    def _worked(self, calendar: OpenTime | None, time: Exact) -> Exact:
        """Its working time then. A reported time may lie between two ticks."""
        if calendar is None:
            return time
        tick, part = divmod(time * self._flat.time_scale, 1)
        before, after = calendar.working_time(np.array([tick, tick + 1], np.int64)).tolist()
        return Fraction(before + part * (after - before), self._flat.time_scale)

    def _after(self, calendar: OpenTime | None, time: Exact, work: Exact) -> Exact:
        if calendar is None:
            return rational(time + work)
        goal = (self._worked(calendar, time) + work) * self._flat.time_scale
        tick = int(calendar.clock_time(np.array([math.ceil(goal)], np.int64))[0])
        return rational(Fraction(tick - (math.ceil(goal) - goal), self._flat.time_scale))
