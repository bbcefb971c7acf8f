"""A machine's opening hours, worked out apart from the search's and the model's."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from itertools import accumulate
from typing import Any

from jsscore.model.checker.numbers import Time, exactly


class Hours:
    """Always open, unless an entry of `Instance.calendars` says otherwise."""

    def __init__(self, calendar: Mapping[str, Any]) -> None:
        self.pausing: bool = calendar.get("pausing", True)
        self.period = exactly(calendar.get("period", 0))
        self.shifts: list[tuple[Time, Time]] = []  # within the period
        for begin, end in (map(exactly, shift) for shift in calendar.get("open", ())):
            self.shifts.append((begin, min(end, self.period)))
            if end > self.period:
                self.shifts.insert(0, (0, end - self.period))
        self.worked = list(accumulate((end - begin for begin, end in self.shifts), initial=0))
        self.closed = [(exactly(begin), exactly(end)) for begin, end in calendar.get("closed", ())]
        lost = (self._on_shift(end) - self._on_shift(begin) for begin, end in self.closed)
        self.lost = list(accumulate(lost, initial=0))
        self.open_at_closing = [self.open_time(begin) for begin, _ in self.closed]

    def open_time(self, until: Time) -> Time:
        """Since time 0."""
        over = bisect_right(self.closed, until, key=lambda stretch: stretch[1])
        if over < len(self.closed):
            until = min(until, self.closed[over][0])
        return self._on_shift(until) - self.lost[over]

    def is_open(self, time: Time) -> bool:
        on_shift = not self.period or _within(self.shifts, time % self.period)
        return on_shift and not _within(self.closed, time)

    def end(self, start: Time, duration: Time) -> Time:
        """Of work that pauses while the machine is closed."""
        if not duration or not (self.period or self.closed):
            return start + duration
        needed = self.open_time(start) + duration
        needed += self.lost[bisect_left(self.open_at_closing, needed)]
        if not self.period:
            return needed
        periods = -(-needed // self.worked[-1]) - 1
        needed -= periods * self.worked[-1]
        shift = bisect_left(self.worked, needed) - 1
        return periods * self.period + self.shifts[shift][0] + needed - self.worked[shift]

    def _on_shift(self, until: Time) -> Time:
        if not self.period:
            return until
        periods, rest = until // self.period, until % self.period
        over = bisect_right(self.shifts, rest, key=lambda shift: shift[1])
        begun = max(rest - self.shifts[over][0], 0) if over < len(self.shifts) else 0
        return periods * self.worked[-1] + self.worked[over] + begun


def _within(stretches: list[tuple[Time, Time]], time: Time) -> bool:
    over = bisect_right(stretches, time, key=lambda stretch: stretch[1])
    return over < len(stretches) and stretches[over][0] <= time
