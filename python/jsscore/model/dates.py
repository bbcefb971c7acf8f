"""What time 0 and one unit of time stand for."""

from datetime import date, datetime, timedelta
from itertools import pairwise
from typing import Any

from jsscore.errors import InstanceError, quoted
from jsscore.model.units import Number, plain

DAY_ZERO = datetime(1899, 12, 30)  # from which spreadsheets count
SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": 86_400}
_SYMBOLS = {"day": "d", "hour": "h", "minute": "min", "second": "s"}


def read_unit(unit: Any) -> str | None:
    if unit is not None and not (isinstance(unit, str) and unit in SECONDS):
        raise InstanceError(f"unit must be one of {', '.join(SECONDS)}, not {quoted(unit)}")
    return unit


def read_origin(origin: Any) -> str | None:
    """In ISO 8601, to the minute unless it has seconds."""
    if origin is None:
        return None
    try:
        moment = datetime.fromisoformat(origin.isoformat() if isinstance(origin, date) else origin)
    except (TypeError, ValueError):
        raise InstanceError(
            f"origin {quoted(origin)} is not a date such as 2027-01-04 or 2027-01-04T06:00"
        ) from None
    if moment.tzinfo:
        raise InstanceError(f"origin {quoted(origin)} has a time zone; give the wall clock's time")
    return moment.isoformat(timespec="auto" if moment.second or moment.microsecond else "minutes")


def as_datetime(moment: date) -> datetime:
    """A date alone is the start of its day."""
    return moment if isinstance(moment, datetime) else datetime.combine(moment, datetime.min.time())


def date_at(time: Number, origin: str, unit: str) -> datetime:
    try:
        return datetime.fromisoformat(origin) + timedelta(seconds=round(time * SECONDS[unit]))
    except OverflowError:
        raise InstanceError(
            f"{quoted(time)} {unit}s from {origin} is beyond the calendar"
        ) from None


def minute_text(moment: datetime) -> str:
    return f"{moment:%Y-%m-%d %H:%M}"


def span_text(time: Number, unit: str | None) -> str:
    """A length of time in its two greatest units, rounded. A day has 24 hours.

    >>> span_text(4570, "minute"), span_text(0.25, "hour"), span_text(7.5, None)
    ('3 d 4 h', '15 min', '7.5')
    """
    if time < 0:
        return f"-{span_text(-time, unit)}"
    if unit is None:
        return plain(time)
    seconds = time * SECONDS[unit]
    if not seconds:
        return f"0 {_SYMBOLS[unit]}"
    for (great, small), (_, finer) in pairwise([*pairwise(_SYMBOLS), ("second", "second")]):
        # What would round up to 24 h in the next pair of units is a day.
        if 2 * seconds >= 2 * SECONDS[great] - SECONDS[finer]:
            count = (int(2 * seconds) + SECONDS[small]) // (2 * SECONDS[small])
            whole, rest = divmod(count, SECONDS[great] // SECONDS[small])
            return f"{whole} {_SYMBOLS[great]}" + (f" {rest} {_SYMBOLS[small]}" if rest else "")
    return f"{plain(float(f'{float(seconds):.2g}')).removesuffix('.0')} s"
