"""The earliest date that can be promised for a new order, without harm to the others."""

from collections.abc import Mapping, Sequence
from typing import Any

from jsscore.model.instance import Instance
from jsscore.model.schedule import Schedule
from jsscore.model.units import Number
from jsscore.planning.scenario import Scenario, with_targets

# How much more another order's overrun weighs in the search than the new order's time. Where the
# two are separate objectives, a large shop's search finds nothing that is free of all overrun.
OVERRUN_WEIGHT = 30


def orders_to_quote(shop: Instance, known: Mapping[int, object]) -> list[int]:
    """The new ones without a due date, but for the parts of others."""
    parts = {part for own in shop.after for part in own}
    return [
        job
        for job, due in enumerate(due_dates(shop))
        if due is None and job not in known and job not in parts
    ]


def due_dates(shop: Instance) -> Sequence[Any]:
    return shop.due_dates or [None] * shop.n_jobs


def deadlines(shop: Instance, planned: Mapping[int, Number]) -> list[Any]:
    """By job: when it is due or planned to be complete, whichever is later."""
    return [
        max((time for time in (due, planned.get(job)) if time is not None), default=None)
        for job, due in enumerate(due_dates(shop))
    ]


def soonest(
    start: Schedule, quoted: list[int], limits: list[Any], options: dict[str, Any]
) -> tuple[Schedule, list[Any]]:
    """The schedule that completes the quoted orders soonest, and the limits that it keeps.

    These include the quotes. They are raised where some other change does not let them be kept.
    """
    n_jobs = start.instance.n_jobs
    if _reaching(limits, start) != limits:
        overrunning = with_targets(start, due_dates=limits)
        start = Scenario(overrunning, ["mean_tardiness"]).searched(options)
    limits, weights = _reaching(limits, start), [OVERRUN_WEIGHT * len(quoted)] * n_jobs
    for job in quoted:
        limits[job], weights[job] = 0, 1
    # The fewest late orders are the quoted ones alone, as in the start.
    rush = with_targets(start, due_dates=limits, weights=weights)
    best = Scenario(rush, ["tardy_jobs", "weighted_tardiness"]).searched(options)
    return best, _reaching(limits, best)


def _reaching(limits: list[Any], schedule: Schedule) -> list[Any]:
    pairs = zip(limits, schedule.completions, strict=True)
    return [None if limit is None else max(limit, completion) for limit, completion in pairs]
