"""When machines are open."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from jsscore.errors import InstanceError, quoted
from jsscore.model.arguments import at, keyed, listed, machine_groups, number
from jsscore.model.arrays import Indices, Ticks
from jsscore.model.limits import MAX_STRETCHES
from jsscore.model.units import Exact

Stretch: TypeAlias = tuple[Any, Any]  # from and to: exact numbers, and in a `Flat` ticks


class Spans(NamedTuple):
    """Disjoint stretches in order."""

    begin: Ticks
    end: Ticks
    before: Ticks  # the length of those before each, and then of all

    @staticmethod
    def of(begin: Ticks, end: Ticks) -> "Spans":
        return Spans(begin, end, np.concatenate([[0], np.cumsum(end - begin)]).astype(np.int64))

    def covered(self, times: Ticks) -> Ticks:
        """Before each time."""
        begun = np.searchsorted(self.begin, times, side="right")
        covered: Ticks = self.before[begun] - np.maximum(np.append(0, self.end)[begun] - times, 0)
        return covered


@dataclass(frozen=True)
class OpenTime:
    """A calendar as compiled for its machines.

    Working time is the open time since some instant at or before 0.
    """

    machines: list[int]
    period: Any  # 0 for a machine that is open but for `closed`
    open: list[Stretch]  # apart, also across periods; only the last may reach into the next one
    closed: list[Stretch]  # apart
    pausing: bool

    def times(self) -> Iterator[Exact]:
        yield self.period
        yield from (time for stretch in (*self.open, *self.closed) for time in stretch)

    def scaled(self, scale: int) -> "OpenTime":
        open, closed = (
            [(int(begin * scale), int(end * scale)) for begin, end in stretches]
            for stretches in (self.open, self.closed)
        )
        return OpenTime(self.machines, int(self.period * scale), open, closed, self.pausing)

    @cached_property
    def longest_operation(self) -> float:
        """That will always fit, sooner or later."""
        if self.pausing or not self.period:
            return math.inf
        return max(int(end - begin) for begin, end in self.open)

    @property
    def open_share(self) -> float:
        """Of all time, in the long run."""
        return self.open_in_a_period / self.period if self.period else 1.0

    @cached_property
    def before_time_0(self) -> int:
        """The working time then."""
        return int(self.working_time(np.zeros(1, np.int64))[0])

    def open_until(self, time: int) -> int:
        """Since time 0."""
        return int(self.working_time(np.array([time]))[0]) - self.before_time_0

    def longest_delay(self, work: int) -> int:
        """That the period adds to a set-up and an operation of this much work together."""
        return self.period and int(work // self.open_in_a_period + 2) * int(self.period)

    def working_time(self, times: Ticks) -> Ticks:
        regular = self._regular_time(times)
        return regular - self.lost.covered(regular)

    def clock_time(self, work: Ticks) -> Ticks:
        """When each working time is first reached."""
        lost = self.lost
        regular: Ticks = work + lost.before[np.searchsorted(lost.begin - lost.before[:-1], work)]
        if not self.period:
            return regular
        periods, rest = np.divmod(regular - 1, self.open_in_a_period)
        stretch = np.searchsorted(self._pattern.before, rest, side="right") - 1
        within = self._pattern.begin[stretch] + rest - self._pattern.before[stretch]
        times: Ticks = (periods - 1) * self.period + within + 1
        return times

    def breaks(self, until: int, most: int) -> list[Stretch] | None:
        """The closed stretches that begin before `until`; None if there are more than `most`."""
        periods = until // self.period + 1 if self.period else 0
        if periods * len(self.open) + sum(begin < until for begin, _ in self.closed) > most:
            return None
        reopens = [begin for begin, _ in self.open[1:]] + [
            b + self.period for b, _ in self.open[:1]
        ]
        nights = [
            (end + period * self.period, begin + period * self.period)
            for period in range(-1, periods)
            for (_, end), begin in zip(self.open, reopens, strict=True)
        ]
        return [stretch for stretch in _joined(nights + self.closed) if stretch[0] < until]

    @cached_property
    def open_in_a_period(self) -> int:
        return int(sum(end - begin for begin, end in self.open))

    @cached_property
    def _pattern(self) -> Spans:
        return Spans.of(*np.array(self.open, np.int64).reshape(-1, 2).T)

    @cached_property
    def lost(self) -> Spans:
        """The closed stretches, in regular time."""
        return Spans.of(*map(self._regular_time, np.array(self.closed, np.int64).reshape(-1, 2).T))

    def _regular_time(self, times: Ticks) -> Ticks:
        """Working time, were nothing closed."""
        if not self.period:
            return times
        first = self.open[0][0]
        periods, rest = np.divmod(times - first, self.period)
        regular: Ticks = (periods + 1) * self.open_in_a_period + self._pattern.covered(rest + first)
        return regular


def after_work(calendars: list[OpenTime], machines: Indices, times: Ticks, work: Ticks) -> Ticks:
    """When so much of each machine's open time has passed since each time."""
    ends = times + work
    if not calendars:
        return ends
    number_of = {m: number for number, each in enumerate(calendars) for m in each.machines}
    numbers = np.array([number_of.get(machine, -1) for machine in machines.tolist()], np.int32)
    numbers[work == 0] = -1
    order = np.argsort(numbers, kind="stable")
    _, *groups = np.split(order, np.searchsorted(numbers[order], range(len(calendars))))
    for calendar, own in zip(calendars, groups, strict=True):
        ends[own] = calendar.clock_time(calendar.working_time(times[own]) + work[own])
    return ends


def next_open(calendars: list[OpenTime], machines: Indices, times: Ticks) -> Ticks:
    return after_work(calendars, machines, times, np.ones_like(times)) - 1


def read_calendars(argument: Iterable[Mapping[str, Any]], n_machines: int) -> list[OpenTime]:
    """A machine has one calendar at most, which holds all the entries that name it."""
    entries = []
    for place, entry in enumerate(listed("calendars", argument)):
        with at(f"calendars[{place}]"):
            entries.append(read_calendar(entry))
    groups = machine_groups("calendars", entries, n_machines)
    sizes = [len(entry["open"]) + len(entry["closed"]) for entry in entries]
    if sum(sizes[place] for places in groups for place in places) > MAX_STRETCHES:
        raise InstanceError(f"calendars: more than {MAX_STRETCHES:,} stretches, which is the limit")
    calendars = []
    for places, machines in groups.items():
        own = [entries[place] for place in places]
        shifts = [(entry["period"], entry["open"]) for entry in own if entry["period"]]
        if any(each != shifts[0] for each in shifts):
            raise InstanceError(
                f"calendars: machine {machines[0]} has different open stretches in entries "
                f"{', '.join(map(str, places))}; give them in one"
            )
        closed = _joined([stretch for entry in own for stretch in entry["closed"]])
        if shifts or closed:
            pausing = all(entry["pausing"] for entry in own)
            calendars.append(OpenTime(machines, *(shifts or [(0, [])])[0], closed, pausing))
    return calendars


def read_calendar(fields: Any) -> dict[str, Any]:
    entry = keyed(fields, ("machines", "open", "period", "closed", "pausing"))
    if not isinstance(entry.setdefault("pausing", True), bool | np.bool_):
        raise ValueError(f"pausing must be true or false, not {quoted(entry['pausing'])}")
    stretches, period = _stretches("open", entry.get("open", ())), 0
    if "open" in entry and not stretches:
        raise ValueError('the machines are never open; give "open" a stretch, or leave it out')
    if ("open" in entry) != ("period" in entry):
        raise ValueError(
            '"open" and "period" go together; for stretches that do not repeat, use "closed"'
        )
    if stretches:
        if not (length := number("period", entry["period"])):
            raise ValueError("period must be above 0")
        period, stretches = _repeating(length, stretches)
    closed = _stretches("closed", entry.get("closed", ()))
    return entry | {"period": period, "open": stretches, "closed": closed}


def _stretches(what: str, argument: Any) -> list[Stretch]:
    pairs, stretches = listed(what, argument), []
    if len(pairs) > MAX_STRETCHES:
        raise ValueError(f"more than {MAX_STRETCHES:,} stretches, which is the limit")
    for place, pair in enumerate(pairs):
        if not isinstance(pair, list | tuple | np.ndarray) or len(pair) != 2:
            raise ValueError(f"{what}[{place}]: {quoted(pair)} is not a (from, to) pair")
        begin, end = (number(f"{what}[{place}]:", time, signed=True) for time in pair)
        if end < begin:
            raise ValueError(f"{what}[{place}]: {quoted(pair)} ends before it begins")
        if begin < end:
            stretches.append((begin, end))
    return stretches


def _repeating(period: Exact, stretches: list[Stretch]) -> tuple[Any, list[Stretch]]:
    """The period and its open stretches; 0 and none if they leave no gap."""
    pieces = []
    for begin, end in stretches:
        begin, end = begin % period, begin % period + min(end - begin, period)
        pieces += [(begin, min(end, period)), (0, end - period)]
    joined = _joined(pieces)
    if joined == [(0, period)]:
        return 0, []
    if joined[0][0] == 0 and joined[-1][1] == period:
        return period, [*joined[1:-1], (joined[-1][0], period + joined[0][1])]
    return period, joined


def _joined(stretches: list[Stretch]) -> list[Stretch]:
    """From time 0 on, in order, with those that touch or overlap made one."""
    joined: list[Stretch] = []
    for begin, end in sorted((max(begin, 0), end) for begin, end in stretches if end > 0):
        if joined and begin <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(joined[-1][1], end)
        else:
            joined.append((begin, end))
    return joined
