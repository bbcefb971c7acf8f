"""`replan`: from today's shop, an old plan and the time to a result."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import Any

from jsscore.errors import InstanceError, SettingsError, quoted
from jsscore.model.dates import read_origin
from jsscore.model.findings import chosen_point
from jsscore.model.instance import Instance, is_dated
from jsscore.model.retiming import converter, on_the_clock
from jsscore.model.schedule import Schedule
from jsscore.model.units import Number
from jsscore.readers.floor import FloorRow, read_floor
from jsscore.readers.reading import Reading
from jsscore.readers.shops import place_of
from jsscore.replanning.carrying import carried_over, with_frozen
from jsscore.replanning.changes import describe, shown
from jsscore.replanning.context import Context
from jsscore.replanning.hindsight import as_followed
from jsscore.replanning.old_plan import OldPlan
from jsscore.replanning.reports import Reports
from jsscore.replanning.times import read_freeze, read_now
from jsscore.replanning.today import with_facts
from jsscore.result import Result
from jsscore.solver import solve


def replan(
    instance: Instance,
    old: Result | Schedule | None,
    *,
    now: Number | str | date,
    point: int | None = None,
    begun: Any = None,
    freeze: Number | str | timedelta | None = None,
    date_order: str | None = None,
    **options: Any,
) -> Result:
    """Solve the shop as it is today, keeping what has happened. See `Result.changes`.

    old: the plan that has been followed, or None for a first plan from now. Jobs, machines and
        resources are matched by name, and steps by their labels.
    now: a time in the shop's unit, a date, or "now".
    point: of the old result, from 1; by default the chosen one.
    begun: a table of what has really begun, in place of the plan's word: a file, a folder, a
        DataFrame or records with job, step, machine, start and perhaps end, pieces done, per cent
        done, workers and tools.
    freeze: for how long from now the old plan keeps its machines and their order: a time in the
        shop's unit, or such as "8h".
    date_order: "dmy" or "mdy", for dates such as 03/02/2027 in `now` and `begun`.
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
    elif point is not None or not (old is None or isinstance(old, Schedule)):
        raise SettingsError("replan needs a result and perhaps a point, a schedule, or None")
    if options.get("warm_start") is not None:
        raise SettingsError("a replan starts from the old plan, and takes no other warm start")
    if old is None and instance.kept and (instance.facts or begun is None):
        raise SettingsError(
            "the shop has begun work of its own, which would be lost; "
            "give its result as the old plan, or else the shop without that work"
        )
    if freeze is not None and old is None:
        raise SettingsError("freeze needs an old plan")
    reading = Reading("" if begun is None else place_of(begun), date_order=date_order)
    with _without_repeated_warnings():
        shop, rows = _with_floor(_on_a_common_clock(instance, old), begun, reading)
        plan = OldPlan(old, shop.origin, shop.unit) if old else None
        context = Context(shop, read_now(now, instance, shop, date_order), plan)
        if plan:
            _refuse_going_back(context, plan)
            context.followed = as_followed(context, plan)
        today, prepared = with_facts(context, None if rows is None else Reports(context, rows))
        start, until = carried_over(context, today), context.now + read_freeze(freeze, shop.unit)
        today, n_prepared, n_frozen = with_frozen(context, start, prepared, until)
    for note in reading.notes.values():
        warnings.warn(f"{reading.place}: {note}", stacklevel=2)
    options["warm_start"] = start
    result = solve(today, **options)
    changes = list(describe(context, result, n_prepared, n_frozen))
    if shop.origin != instance.origin:
        changes.append(f"times count from {shop.origin}, since earlier work counts too")
    return replace(result, changes=tuple(changes))


@contextmanager
def _without_repeated_warnings() -> Iterator[None]:
    """Each copy of a shop of format 3 would warn again of the options that never fit."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "left out .* that never fit")
        yield


def _on_a_common_clock(shop: Instance, old: Schedule | None) -> Instance:
    """Counted from the earlier origin, since begun work cannot start before time 0."""
    then = old.instance if old else shop
    unit, origins = shop.unit or then.unit, [each for each in (shop.origin, then.origin) if each]
    origin = min(origins, key=datetime.fromisoformat, default=None) if unit else shop.origin
    return on_the_clock(shop, origin, unit)


def _with_floor(
    shop: Instance, begun: Any, reading: Reading
) -> tuple[Instance, list[FloorRow] | None]:
    """For the same reason, the origin goes back to the first start that the floor reports."""
    if begun is None:
        return shop, None
    rows = read_floor(begun, reading, shop.origin, shop.unit)
    first = min(rows, key=lambda row: row.start or 0, default=None)
    if first is None or (first.start or 0) >= 0:
        return shop, rows
    if not is_dated(shop):
        raise first.error(f"job {quoted(first.job)} starts before time 0")
    midnight = shop.date(first.start or 0).date().isoformat()
    earlier = on_the_clock(shop, read_origin(midnight), shop.unit)
    instant = converter(shop, earlier.origin, shop.unit)

    def moved(row: FloorRow) -> FloorRow:
        times = (row.start, row.end, row.setup_start)
        start, end, setup_start = (None if time is None else instant(time) for time in times)
        return row._replace(start=start, end=end, setup_start=setup_start)

    return earlier, list(map(moved, rows))


def _refuse_going_back(context: Context, old: OldPlan) -> None:
    if context.now < old.now and old.flat.facts_of:
        raise SettingsError(
            f"now, {shown(context.shop, context.now)}, is before {shown(context.shop, old.now)}, "
            "until when the old plan knows what has happened; replan from an earlier plan instead"
        )
