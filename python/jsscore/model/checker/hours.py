"""Opening hours, worked out apart from the search's and the model's."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any, TypeAlias

from jsscore.model.checker.numbers import Time, exactly

Stretches: TypeAlias = list[tuple[Time, Time]]  # apart and in order


class Hours:
    """Always open, unless an entry of `Instance.calendars` says otherwise."""

    def __init__(self, calendar: Mapping[str, Any]) -> None:
        self.pausing: bool = calendar.get("pausing", True)
        self.period = exactly(calendar.get("period", 0))
        self.shifts: Stretches = []  # within the period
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
        """Of work that pauses while it is closed."""
        if not duration or not (self.period or self.closed):
            return start + duration
        return self._instant(self.open_time(start) + duration, bisect_left)

    def latest_start(self, end: Time, duration: Time) -> Time:
        """Of such work, and not before time 0. For no work, it is the next open instant."""
        return self._instant(max(self.open_time(end) - duration, 0), bisect_right)

    def _instant(self, open_time: Time, bisect: Callable[[list[Time], Time], int]) -> Time:
        """An instant with so much open time before it. A break holds many such instants:
        `bisect_left` gives the first of them, and `bisect_right` the last."""
        needed = open_time + self.lost[bisect(self.open_at_closing, open_time)]
        if not self.period:
            return needed
        periods, rest = needed // self.worked[-1], needed % self.worked[-1]
        if (shift := bisect(self.worked, rest) - 1) < 0:
            return (periods - 1) * self.period + self.shifts[-1][1]
        return periods * self.period + self.shifts[shift][0] + rest - self.worked[shift]

    def _on_shift(self, until: Time) -> Time:
        if not self.period:
            return until
        periods, rest = until // self.period, until % self.period
        over = bisect_right(self.shifts, rest, key=lambda shift: shift[1])
        begun = max(rest - self.shifts[over][0], 0) if over < len(self.shifts) else 0
        return periods * self.worked[-1] + self.worked[over] + begun


def together(all_hours: Sequence[Hours]) -> Hours | None:
    """Open when all of them are. None if their shifts never meet."""
    if len(all_hours) == 1:
        return all_hours[0]
    closed = _covered((stretch for hours in all_hours for stretch in hours.closed), 1)
    if not (repeating := [hours for hours in all_hours if hours.period]):
        return Hours({"closed": closed})
    common = Fraction(
        math.lcm(*(hours.period.numerator for hours in repeating)),
        math.gcd(*(hours.period.denominator for hours in repeating)),
    )
    repeated = (
        (count * hours.period + begin, count * hours.period + end)
        for hours in repeating
        for count in range(common // hours.period)
        for begin, end in hours.shifts
    )
    shifts = _covered(repeated, len(repeating))
    return Hours({"open": shifts, "period": common, "closed": closed}) if shifts else None


def _covered(stretches: Iterable[tuple[Time, Time]], least: int) -> Stretches:
    """The times that lie in at least so many of them."""
    changes = sorted(change for begin, end in stretches for change in ((begin, 1), (end, -1)))
    covered: Stretches = []
    since: Time = 0
    for (time, step), depth in zip(changes, accumulate(step for _, step in changes), strict=True):
        if (step, depth) == (1, least):
            since = time
        elif (step, depth) == (-1, least - 1):
            covered.append((since, time))
    return covered


def _within(stretches: Stretches, time: Time) -> bool:
    over = bisect_right(stretches, time, key=lambda stretch: stretch[1])
    return over < len(stretches) and stretches[over][0] <= time
