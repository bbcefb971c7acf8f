"""When a machine and its workers and tools are open together."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from jsscore.errors import InstanceError
from jsscore.model.calendars import OpenTime, Stretch, joined, repeating
from jsscore.model.limits import MAX_COMMON_STRETCHES


def common_period(calendars: Iterable[OpenTime]) -> int:
    """After which all their shifts repeat, in ticks. 0 if none has shifts."""
    most_stretches: dict[int, int] = {}
    for each in calendars:
        if each.period:
            most_stretches[each.period] = max(most_stretches.get(each.period, 0), len(each.open))
    common = 0
    for period in most_stretches:
        common = math.lcm(common or period, period)
        if any(common // own * n > MAX_COMMON_STRETCHES for own, n in most_stretches.items()):
            raise InstanceError(
                "calendars: the shifts of the resources and their machines repeat together only "
                f"after more than {MAX_COMMON_STRETCHES:,} stretches, which is the limit; "
                "give them one period, such as a week"
            )
    return common


def shifts_within(calendar: OpenTime, period: int) -> list[Stretch]:
    """Its shifts from time 0 until the end of a multiple of its own period."""
    starts = range(-calendar.period, period, calendar.period)
    stretches = ((at + begin, at + end) for at in starts for begin, end in calendar.open)
    return joined([(begin, min(end, period)) for begin, end in stretches])


def shortest_overlap(calendars: Sequence[OpenTime], period: int) -> int:
    """Those of them that are ever open together are so for at least this long in each period."""
    patterns = {each.pattern: each for each in calendars if each.period}.values()
    changes = {time for each in patterns for shift in shifts_within(each, period) for time in shift}
    return int(min(later - time for time, later in pairwise(sorted({0, period, *changes}))))


def together(calendars: Sequence[OpenTime]) -> OpenTime:
    """Open when all of them are, which must be at some time."""
    if len(calendars) == 1:
        return calendars[0]
    period, open = common_period(calendars), list[Stretch]()
    if period:
        gaps = [
            gap
            for each in calendars
            if each.period
            for gap in _between(shifts_within(each, period), period)
        ]
        period, open = repeating(period, _between(joined(gaps), period))
    closed = joined([stretch for each in calendars for stretch in each.closed])
    return OpenTime([], period, open, closed, all(each.pausing for each in calendars))


def _between(stretches: list[Stretch], period: int) -> list[Stretch]:
    """What they leave of a period."""
    times = [0, *(time for stretch in stretches for time in stretch), period]
    return [(begin, end) for begin, end in zip(times[::2], times[1::2], strict=True) if begin < end]
