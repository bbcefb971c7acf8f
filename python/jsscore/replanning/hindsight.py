"""The old plan as it could be followed, given downtime that was entered only afterwards."""

from collections.abc import Iterator
from typing import Any

from jsscore.model.calendars import OpenTime
from jsscore.model.instance import with_changes
from jsscore.replanning.carrying import carried_over
from jsscore.replanning.context import Context
from jsscore.replanning.matching import Names
from jsscore.replanning.old_plan import OldPlan
from jsscore.replanning.today import with_facts


def as_followed(context: Context, old: OldPlan) -> OldPlan:
    """It keeps its machines and its order, and only waits longer."""
    flat, then = context.flat, old.shop
    news = [
        *_closures(context, old, "machines", context.machines, flat.calendar_of),
        *_closures(context, old, "resources", context.resources, flat.resource_calendar_of),
    ]
    if not news:
        return old
    names = {"machines": then.machine_names, "resources": then.resource_names}
    closed = (
        f'"{names[key][each[key][0]]}"' for each in news for key in each.keys() & names.keys()
    )
    context.notes.add("closed since the old plan was made, and so behind it", *closed)
    # Only facts stay kept, since other kept work may now lie in closed time.
    kept = [
        entry for op, entry in zip(old.flat.kept, then.kept, strict=True) if op in old.flat.facts_of
    ]
    shop = with_changes(old.as_ordered, calendars=[*then.calendars, *news], kept=kept)
    replay = Context(shop, old.now, old, has_labels=True)
    return OldPlan(carried_over(replay, with_facts(replay).shop), shop.origin, shop.unit)


def _closures(
    context: Context, old: OldPlan, key: str, names: Names, calendars: dict[int, OpenTime]
) -> Iterator[dict[str, Any]]:
    """For the machines or the resources that the old plan took for open when they were not."""
    is_machine, exact = key == "machines", context.flat.exact_time
    before = old.flat.calendar_of if is_machine else old.flat.resource_calendar_of
    for number, name in enumerate(
        old.shop.machine_names if is_machine else old.shop.resource_names
    ):
        if (own := names.find(name)) is None or own not in calendars:
            continue
        past = (
            (max(exact(a), old.now), min(exact(b), context.now)) for a, b in calendars[own].closed
        )
        closed = [
            span for span in past if span[0] < span[1] and _was_open(old, before.get(number), *span)
        ]
        if closed:
            yield {key: [number], "closed": closed}


def _was_open(old: OldPlan, calendar: OpenTime | None, *times: Any) -> bool:
    begin, end = (round(time * old.flat.time_scale) for time in times)
    return calendar is None or calendar.open_until(end) > calendar.open_until(begin)
