"""How long begun work takes, and when it holds its workers and tools."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from jsscore.model.calendars import OpenTime
from jsscore.model.flat import Flat
from jsscore.model.timing import joint_calendar
from jsscore.model.units import Exact, common_scale, rational
from jsscore.replanning.entry import Entry
from jsscore.replanning.ways import Way


class Booking(NamedTuple):
    """Of one operation, in the ticks of `Bookings`."""

    start: int
    work: int
    released: dict[int, int]  # by resource that the work holds: when it is free again
    is_open: bool  # whether the calendars let it start then


class Bookings:
    """Its ticks are fine enough for the entries' times. Set-ups are history, and are not booked."""

    def __init__(self, flat: Flat, entries: Iterable[Entry]) -> None:
        times = (time for entry in entries for time in (entry.start, entry.end or 0))
        self._flat, self._finer = flat, common_scale([time * flat.time_scale for time in times])
        self._scale = self._finer * flat.time_scale
        self._calendars: dict[int, OpenTime] = {}  # by the identity of the shop's own
        self._booked: dict[int, list[tuple[int, int]]] = defaultdict(list)  # by resource, in order

    def duration(self, entry: Entry, way: Way) -> Exact:
        """The time until its end in which the machine and all that it then holds are open."""
        return rational(Fraction(self._booking(entry, way).work, self._scale))

    def allow(self, entry: Entry, way: Way) -> bool:
        booking = self._booking(entry, way)
        return booking.is_open and not any(
            self._is_booked(resource, booking.start, end)
            for resource, end in booking.released.items()
        )

    def free(self, entry: Entry, options: list[int]) -> set[int]:
        """Of the resources that these options list, those that could begin it and are not busy."""
        flat, start, free = self._flat, int(entry.start * self._scale), set()
        for option in options:
            for need in flat.needs_of(option):
                end = start + need.held_for(int(flat.duration[option])) * self._finer
                free |= {
                    resource
                    for resource in need.resources
                    if end == start
                    or not (self._is_booked(resource, start, end) or self._is_away(resource, start))
                }
        return free

    def _is_booked(self, resource: int, start: int, end: int) -> bool:
        booked = self._booked[resource]
        at = bisect_left(booked, (end,))
        return at > 0 and booked[at - 1][1] > start

    def _is_away(self, resource: int, time: int) -> bool:
        tick = time // self._finer
        return not _open_time(self._flat.resource_calendar_of.get(resource), tick, tick + 1)

    def book(self, entry: Entry, way: Way) -> None:
        booking = self._booking(entry, way)
        for resource, end in booking.released.items():
            insort(self._booked[resource], (booking.start, end))

    def _booking(self, entry: Entry, way: Way) -> Booking:
        """It lasts until the entry's end if that has one, and else as long as the option says."""
        flat, start = self._flat, int(entry.start * self._scale)
        end = None if entry.end is None else int(entry.end * self._scale)
        most = int(flat.duration[way.option]) * self._finer if end is None else end - start
        time, work, released, is_open = start, 0, dict[int, int](), True
        for until, held, calendar in self._phases(way, most):
            part = until - work
            if end is not None:
                part = min(part, _open_time(calendar, time, end))
            if not part:
                break
            is_open &= work > 0 or _open_time(calendar, start, start + 1) > 0
            time, work = _after_work(calendar, time, part), work + part
            released |= dict.fromkeys(held, time)
            if work < until:
                break
        machine = flat.calendar_of.get(int(flat.machine[way.option]))
        may_pause = machine is None or machine.pausing
        return Booking(start, work, released, is_open and (may_pause or time == start + work))

    def _phases(self, way: Way, work: int) -> Iterator[tuple[int, list[int], OpenTime | None]]:
        """Until how much of the work some resources are held, and when they can work."""
        lengths = [
            work if need.attended is None else min(int(need.attended) * self._finer, work)
            for need in self._flat.needs_of(way.option)
        ]
        for until in sorted({*lengths, work} - {0}):
            pairs = zip(way.resources, lengths, strict=True)
            held = [resource for resource, length in pairs if length >= until]
            calendar = joint_calendar(self._flat, way.option, held)
            if calendar and id(calendar) not in self._calendars:
                self._calendars[id(calendar)] = calendar.scaled(self._finer)
            yield until, held, self._calendars.get(id(calendar))


def _open_time(calendar: OpenTime | None, begin: int, end: int) -> int:
    return calendar.open_until(end) - calendar.open_until(begin) if calendar else end - begin


def _after_work(calendar: OpenTime | None, time: int, work: int) -> int:
    if calendar is None:
        return time + work
    return int(calendar.clock_time(calendar.working_time(np.array([time])) + work)[0])
