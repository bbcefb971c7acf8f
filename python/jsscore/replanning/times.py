"""The times that a replan is given: now, and how long to freeze."""

from datetime import date, datetime, timedelta
from fractions import Fraction
from typing import Any

from jsscore.errors import SettingsError, quoted
from jsscore.model.dates import SECONDS, as_datetime
from jsscore.model.instance import Instance
from jsscore.model.retiming import converter
from jsscore.model.units import Exact, exact, rounded
from jsscore.readers.sheets.cells import Numbers, is_numeric
from jsscore.readers.tables import typed_times


def read_now(now: Any, original: Instance, shop: Instance, date_order: str | None) -> Exact:
    """On the shop's clock. A number is on that of the original shop."""
    try:
        if isinstance(now, str) and is_numeric(now):
            now = _number(now)
        if not isinstance(now, str | date):
            return converter(original, shop.origin, shop.unit)(exact(now))
        if now == "now":
            now = datetime.now().replace(second=0, microsecond=0)
        if not (moment := typed_times.moment(now, date_order or typed_times.order_proven(now))):
            raise ValueError(f"{quoted(now)} is not a number, nor a date such as 2027-01-04T08:00")
        if not (shop.origin and shop.unit):
            raise ValueError(f"{quoted(str(now))} is a date, which needs --origin and --unit")
        seconds = typed_times.seconds_of(as_datetime(moment) - datetime.fromisoformat(shop.origin))
        if seconds < 0:
            raise ValueError(f"{quoted(str(now))} is before time 0, which is {shop.origin}")
        return rounded(Fraction(seconds, SECONDS[shop.unit]))
    except ValueError as cause:
        raise SettingsError(f"now {cause}") from None


def read_freeze(span: Any, unit: str | None) -> Exact:
    try:
        if isinstance(span, str) and is_numeric(span):
            span = _number(span)
        if not isinstance(span, str | timedelta):
            return exact(0 if span is None else span)
        if not (amounts := typed_times.amounts(span)):
            raise ValueError(f'{quoted(span)} is not a number, nor a time such as "8h" or "90 min"')
        if unit is None:
            raise ValueError(f"{quoted(span)} has a unit, but the shop has none; give --unit")
        seconds = sum(_number(number) * SECONDS[own or unit] for number, own in amounts)
        return exact(rounded(Fraction(seconds, SECONDS[unit])))
    except ValueError as cause:
        raise SettingsError(f"freeze {cause}") from None


def _number(text: Any) -> Exact:
    return Numbers([text], ".").rational(text)
