"""How the work of operations advances, given their machines, workers and tools."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from jsscore.model.arrays import Indices, Ticks
from jsscore.model.calendars import Calendars, OpenTime
from jsscore.model.flat import Flat
from jsscore.model.joint_hours import together


class Phase(NamedTuple):
    """A part of an operation's work during which it holds the same resources."""

    until: int  # so much of the work is done
    calendar: OpenTime | None  # when they and the machine are all open


def joint_calendar(flat: Flat, option: int, resources: Iterable[int]) -> OpenTime | None:
    """When the option's machine and these resources are all open. None for always."""
    machine = flat.calendar_of.get(int(flat.machine[option]))
    return joint_of(flat, (machine, *map(flat.resource_calendar_of.get, resources)))


def joint_of(flat: Flat, calendars: Iterable[OpenTime | None]) -> OpenTime | None:
    """The same for some of the shop's calendars."""
    own = {id(each): each for each in calendars if each}
    if (key := frozenset(own)) and key not in flat.joint_calendars:
        flat.joint_calendars[key] = together(list(own.values()))
    return flat.joint_calendars.get(key)


def phases(flat: Flat, option: int, resources: Sequence[int]) -> list[Phase]:
    """In order. An option of no duration has none."""
    duration = int(flat.duration[option])
    held = [need.held_for(duration) for need in flat.needs_of(option)]
    pairs = list(zip(resources, held, strict=False))
    return [
        Phase(until, joint_calendar(flat, option, (r for r, time in pairs if time >= until)))
        for until in sorted({*held, duration} - {0})
    ]


class Timing:
    """For some operations on these options, each with a row of resources if the shop has needs.

    An operation with a fact has its own times. Its resources may never be open together, so their
    calendars are left out.
    """

    def __init__(self, flat: Flat, options: Indices, resources: Indices | None) -> None:
        self.flat, self.options = flat, options
        self._rows = resources.tolist() if resources is not None and flat.resource_calendars else []
        if self._rows and flat.facts:
            for place in np.flatnonzero(flat.begun[flat.operation[options]]).tolist():
                self._rows[place] = []

    def reached(self, starts: Ticks, work: Ticks) -> Ticks:
        """When so much of each operation's work is done, from none of it to all."""
        times, done = starts, np.zeros_like(work)
        for until, calendars in self._phases:
            goal = np.minimum(work, until)
            times, done = calendars.after_work(times, goal - done), goal
        return times

    def resumed(self, starts: Ticks, work: Ticks) -> Ticks:
        """When each goes on after so much of its work, which is later if it pauses just then."""
        more = work < self.flat.duration[self.options]
        times: Ticks = self.reached(starts, work + more) - more
        return times

    @cached_property
    def for_setups(self) -> Calendars:
        """A set-up holds all of its operation's resources."""
        if not self._rows:
            return Calendars.of_owners(self.flat.calendars, self.flat.machine[self.options])
        pairs = zip(self.options.tolist(), self._rows, strict=True)
        return Calendars.of([joint_calendar(self.flat, option, row) for option, row in pairs])

    @cached_property
    def _phases(self) -> list[tuple[Ticks, Calendars]]:
        """The first of each operation, then the second, and so on."""
        durations = self.flat.duration[self.options]
        if not self._rows:
            return [(durations, self.for_setups)]
        pairs = zip(self.options.tolist(), self._rows, strict=True)
        by_operation = [phases(self.flat, option, row) or [Phase(0, None)] for option, row in pairs]
        columns = (
            [own[min(place, len(own) - 1)] for own in by_operation]
            for place in range(max(map(len, by_operation)))
        )
        return [
            (
                np.array([phase.until for phase in column], np.int64),
                Calendars.of([phase.calendar for phase in column]),
            )
            for column in columns
        ]
