"""What time 0 and one unit of time stand for."""

from datetime import date, datetime, timedelta
from typing import Any

from jsscore.errors import InstanceError, quoted
from jsscore.model.units import Number

DAY_ZERO = datetime(1899, 12, 30)  # from which spreadsheets count
SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": 86_400}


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
