"""The same shop in another unit, or counted from an earlier origin."""

from collections.abc import Callable, Iterable
from datetime import datetime, timedelta
from fractions import Fraction
from typing import Any

from jsscore.model.dates import SECONDS
from jsscore.model.instance import Instance, fields_of, with_changes
from jsscore.model.units import Exact, Number, rational, rounded


def converter(shop: Instance, origin: str | None, unit: str | None) -> Callable[[Number], Exact]:
    """From the shop's times to those in this unit since this origin, where both have them."""
    factor = Fraction(SECONDS[shop.unit], SECONDS[unit]) if shop.unit and unit else Fraction(1)
    shift = Fraction(0)
    if shop.origin and origin and unit:
        gap = datetime.fromisoformat(shop.origin) - datetime.fromisoformat(origin)
        shift = Fraction(gap // timedelta(microseconds=1), 10**6 * SECONDS[unit])
    if factor == 1 and not shift:
        return rational
    return lambda time: rounded(rational(time) * factor + shift)


def retimed(shop: Instance, origin: str | None, unit: str | None) -> Instance:
    instant, span = converter(shop, origin, unit), converter(shop, None, unit)

    def operation(given: Any) -> dict[str, Any]:
        fields = fields_of(given)
        options = [(machine, span(time)) for machine, time in fields["options"]]
        return fields | {"options": options, "wait": span(fields.get("wait", 0))}

    def stretches(pairs: Iterable[tuple[Number, Number]]) -> list[tuple[Exact, Exact]]:
        return [(instant(begin), instant(end)) for begin, end in pairs]

    def calendar(given: dict[str, Any]) -> dict[str, Any]:
        repeats = "period" in given
        shifts = (
            {"open": stretches(given["open"]), "period": span(given["period"])} if repeats else {}
        )
        return given | shifts | {"closed": stretches(given["closed"])}

    changes = {
        "jobs": [list(map(operation, route)) for route in shop.jobs],
        # A release at 0 only says that the job is there.
        "release_dates": [date and instant(date) for date in shop.release_dates],
        "due_dates": shop.due_dates and list(map(instant, shop.due_dates)),
        "setups": [
            table | {"times": [(*change, span(time)) for *change, time in table["times"]]}
            for table in shop.setups
        ],
        "calendars": list(map(calendar, shop.calendars)),
        "now": shop.now and instant(shop.now),
        "kept": [(*which, instant(start)) for *which, start in shop.kept],
    }
    return with_changes(shop, **changes, origin=origin, unit=unit)
