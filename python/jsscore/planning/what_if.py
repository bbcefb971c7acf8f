"""`what_if`: what a change of the shop would do to the orders of the plan in force."""

import secrets
import warnings
from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from jsscore.errors import SettingsError
from jsscore.model.change_price import CHANGES
from jsscore.model.findings import chosen_point
from jsscore.model.instance import Instance, flat_of
from jsscore.model.objectives import OBJECTIVES
from jsscore.model.schedule import Schedule
from jsscore.model.settings import checked, settings_from
from jsscore.model.units import Number
from jsscore.paths import AnyPath
from jsscore.planning import quotes
from jsscore.planning.comparison import Comparison, compared
from jsscore.planning.defaults import default_now, default_objectives
from jsscore.planning.plan_folder import PlanFolder
from jsscore.planning.routine import require_instance
from jsscore.planning.scenario import Scenario, carried, with_targets
from jsscore.replanning.matching import same_jobs
from jsscore.replanning.old_plan import OldPlan
from jsscore.result import Result


def what_if(
    instance: Instance,
    folder: AnyPath,
    *,
    now: Number | str | date | None = None,
    begun: Any = None,
    freeze: Number | str | timedelta | None = None,
    **options: Any,
) -> Comparison:
    """Compare a changed shop with the plan in force in a folder, and write nothing.

    now, begun, freeze, options: as for `plan`, but the objectives are by default those of a first
        plan. Each of up to four searches gets the whole budget.

    The answer prints as a table, and has `to_json()`. Each of its `orders` has `job`, `due`, the
    completions `in_force`, `before` and `after` the change, `gain`, `lateness_before`,
    `lateness_after` and `is_quote`. docs/what-if.md gives their meaning.
    """
    old = PlanFolder(folder).required_plan()
    return compare(instance, old, now=now, begun=begun, freeze=freeze, **options)


def compare(
    shop: Instance,
    old: Result,
    *,
    now: Number | str | date | None,
    begun: Any,
    freeze: Number | str | timedelta | None,
    objectives: Any = None,
    date_order: str | None = None,
    **options: Any,
) -> Comparison:
    require_instance(shop, "what_if")
    objectives = _objectives(shop, objectives)
    settings_from({name: options.get(name) for name in ("time_limit", "evaluations")})
    if options.get("seed") is None:
        options["seed"] = secrets.randbelow(2**32)  # one for both shops
    if now is None:
        now = default_now(old.instance, "the plan in force")
    begun = list(begun) if isinstance(begun, Iterator) else begun  # it is read twice
    floor = {"begun": begun, "freeze": freeze, "date_order": date_order}
    replanned = carried(shop, old, now=now, **floor)
    changed, today = replanned.warm_start[0], replanned.instance
    in_force = chosen_point(old, None)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # all has been said of the changed shop
        as_it_was = OldPlan(in_force, today.origin, today.unit).as_ordered
        unchanged = carried(as_it_was, old, now=today.now, **floor).warm_start[0]
        if unchanged.instance.origin != today.origin:
            raise SettingsError("a what-if needs dates for work that began before time 0")
        jobs, completions = same_jobs(unchanged.instance, today), unchanged.completions
        planned = {new: completions[job] for job, new in jobs.items()}
        if quoted := quotes.orders_to_quote(today, planned):
            pair = _with_quotes(unchanged, changed, quoted, planned, options)
        elif unchanged.instance == today:
            pair = unchanged, changed
        else:
            sides = Scenario(unchanged, objectives), Scenario(changed, objectives)
            pair = _fair_pair(*sides, options)
    return compared(in_force, unchanged.instance, replanned, *pair, jobs, quoted)


def _objectives(shop: Instance, given: Any) -> tuple[str, ...]:
    if given is None:
        return default_objectives(shop, counting_changes=False)
    names: tuple[str, ...] = checked("objectives", given)
    if CHANGES in names:
        raise SettingsError(f"a what-if shows what the shop could do, and does not count {CHANGES}")
    for name in names:
        OBJECTIVES[name].dates(flat_of(shop))  # raises if due dates are missing
    return names


def _with_quotes(
    unchanged: Schedule,
    changed: Schedule,
    quoted: list[int],
    planned: dict[int, int | float],
    options: dict[str, Any],
) -> tuple[Schedule, Schedule]:
    """First the new orders get their dates. Then the others give way no more than that takes."""
    limits = quotes.deadlines(changed.instance, planned)
    soonest, limits = quotes.soonest(changed, quoted, limits, options)
    old_limits = quotes.deadlines(unchanged.instance, dict(enumerate(unchanged.completions)))
    starts = (
        with_targets(unchanged, due_dates=old_limits),
        with_targets(soonest, due_dates=limits, weights=changed.instance.weights),
    )
    before, after = (Scenario(start, ("mean_tardiness", "mean_flow_time")) for start in starts)
    return _fair_pair(before, after, options)


def _fair_pair(
    before: Scenario, after: Scenario, options: dict[str, Any]
) -> tuple[Schedule, Schedule]:
    """A schedule of each shop, which differ by the change and not by the amount of search.

    Both shops get the same search. Each then tries what the other found, so that luck on one side
    does not pass for an effect. Their starts stay unless replanning makes more of the change.
    """
    control, trial = before.searched(options), after.searched(options)
    best_before = min(before.start, before.adopted(trial), control, key=before.cost)
    best_after = min(after.adopted(best_before), after.start, trial, key=after.cost)

    def harm(pair: tuple[Schedule, Schedule]) -> list[float]:
        costs = zip(before.cost(pair[0]), after.cost(pair[1]), strict=True)
        return [round(new - old, 6) for old, new in costs]

    return min((before.start, after.start), (best_before, best_after), key=harm)
