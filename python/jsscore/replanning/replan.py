"""`replan`: from today's shop, an old plan and the time to a result."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, datetime
from fractions import Fraction
from typing import Any

from jsscore.errors import InstanceError, SettingsError, quoted
from jsscore.model.dates import SECONDS, as_datetime
from jsscore.model.findings import chosen_point
from jsscore.model.instance import Instance
from jsscore.model.retiming import converter, retimed
from jsscore.model.schedule import Schedule
from jsscore.model.settings import Settings
from jsscore.model.units import Exact, Number, exact, rounded
from jsscore.readers.reading import Reading
from jsscore.readers.sheets.cells import Numbers, is_numeric
from jsscore.readers.shops import place_of
from jsscore.readers.tables import typed_times
from jsscore.replanning import begun as work
from jsscore.replanning.changes import describe
from jsscore.replanning.today import carried_over, with_begun_work
from jsscore.result import Result
from jsscore.solver import solve


def replan(
    instance: Instance,
    old: Result | Schedule | None,
    *,
    now: Number | str | date,
    point: int | None = None,
    begun: Any = None,
    **options: Any,
) -> Result:
    """Solve the shop as it is today, keeping the work that has begun. See `Result.changes`.

    old: the plan that has been followed. Jobs, machines and resources are matched by name.
    now: a time in the shop's unit, a date, or "now".
    point: of the old result, from 1; by default the balanced one.
    begun: a table of what has really begun, in place of the plan's word: a file, a DataFrame or
        records with job, step (from 1), machine, start and perhaps end, workers and tools.
        Then `old` may be None.
    options: as for `solve`. The objectives are by default the old result's.

    >>> shop = Instance([[(0, 3), (1, 2)], [(1, 4), (0, 1)]])
    >>> replan(shop, solve(shop, seed=1), now=2, seed=1).instance.kept
    ((0, 0, 0, 0), (1, 0, 1, 0))
    """
    if not isinstance(instance, Instance):
        raise InstanceError(f"replan needs an Instance first, not {quoted(instance)}")
    if isinstance(old, Result):
        options.setdefault("objectives", old.objectives)
        old = chosen_point(old, point)
    elif point is not None or not (
        isinstance(old, Schedule) or (old is None and begun is not None)
    ):
        raise SettingsError(
            "replan needs a result and perhaps a point, a schedule, or a table as begun"
        )
    if options.get("warm_start") is not None:
        raise SettingsError("a replan starts from the old plan, and takes no other warm start")
    shop = _on_a_common_clock(instance, old.instance) if old else instance
    time, plan, then = _time(now, instance, shop), [], None
    if old:
        plan = work.planned(old, time, converter(old.instance, shop.origin, shop.unit))
        with _without_repeated_warnings():
            then = _on_the_clock(old.instance, shop.origin, shop.unit)
    entries = [entry._replace(end=None) for entry in plan if entry.has_begun]
    if begun is not None:
        reading = Reading(place_of(begun))
        entries = work.reported(begun, shop, time, plan, reading)
        for note in reading.notes.values():
            warnings.warn(f"{reading.place}: {note}", stacklevel=2)
    with _without_repeated_warnings():
        today = with_begun_work(shop, time, entries)
    objectives = Settings(objectives=options.get("objectives", Settings.objectives)).objectives
    options["warm_start"] = carried_over(today.shop, plan, objectives)
    result = solve(today.shop, **options)
    changes = list(describe(then, plan, entries, today, result.balanced()))
    if today.shop.origin != instance.origin:
        changes.append(f"times count from the old plan's origin, {today.shop.origin}")
    return replace(result, changes=tuple(changes))


@contextmanager
def _without_repeated_warnings() -> Iterator[None]:
    """Each copy of a shop of format 3 would warn again of the options that never fit."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "left out .* that never fit")
        yield


def _on_a_common_clock(shop: Instance, old: Instance) -> Instance:
    """Counted from the earlier origin, since begun work cannot start before time 0."""
    unit, origins = shop.unit or old.unit, [each for each in (shop.origin, old.origin) if each]
    origin = min(origins, key=datetime.fromisoformat, default=None) if unit else shop.origin
    return _on_the_clock(shop, origin, unit)


def _on_the_clock(shop: Instance, origin: str | None, unit: str | None) -> Instance:
    return shop if (origin, unit) == (shop.origin, shop.unit) else retimed(shop, origin, unit)


def _time(now: Any, original: Instance, shop: Instance) -> Exact:
    """A number is on the clock of the original shop."""
    try:
        if isinstance(now, str) and is_numeric(now):
            now = Numbers([now], ".").rational(now)
        if not isinstance(now, str | date):
            return converter(original, shop.origin, shop.unit)(exact(now))
        if now == "now":
            now = datetime.now().replace(second=0, microsecond=0)
        if not (moment := typed_times.moment(now, typed_times.order_proven(now))):
            raise ValueError(f"{quoted(now)} is not a number, nor a date such as 2027-01-04T08:00")
        if not (shop.origin and shop.unit):
            raise ValueError(f"{quoted(str(now))} is a date, which needs --origin and --unit")
        seconds = typed_times.seconds_of(as_datetime(moment) - datetime.fromisoformat(shop.origin))
        if seconds < 0:
            raise ValueError(f"{quoted(str(now))} is before time 0, which is {shop.origin}")
        return rounded(Fraction(seconds, SECONDS[shop.unit]))
    except ValueError as cause:
        raise SettingsError(f"now {cause}") from None
