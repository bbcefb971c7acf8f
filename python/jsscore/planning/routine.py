"""`plan` and `choose`: from today's shop and a folder to the plan in force there."""

import math
import warnings
from datetime import date, timedelta
from numbers import Real
from pathlib import Path
from typing import Any

from jsscore.errors import InstanceError, SettingsError, quoted
from jsscore.model.change_price import CHANGES
from jsscore.model.findings import with_chosen
from jsscore.model.instance import Instance
from jsscore.model.settings import checked, whole_number
from jsscore.model.units import Number
from jsscore.paths import AnyPath
from jsscore.planning.defaults import default_now, default_objectives
from jsscore.planning.plan_folder import PlanFolder
from jsscore.planning.pricing import at_its_price
from jsscore.replanning.replan import replan
from jsscore.result import Result
from jsscore.solver import solve
from jsscore.writers.folder import WORKBOOK

COPYING_SECONDS = 2  # by which a copy of the folder may leave the workbook newer than the result


def plan(
    instance: Instance,
    folder: AnyPath,
    *,
    now: Number | str | date | None = None,
    begun: Any = None,
    freeze: Number | str | timedelta | None = None,
    change_price: float | None = None,
    **options: Any,
) -> Result:
    """Make the first plan in a folder, or replan the one in force there. See docs/planning.md.

    now: as for `replan`; by default the present. A first plan starts at time 0 unless `now` or
        `begun` is given.
    begun, freeze: as for `replan`.
    change_price: how much of the other objective each changed operation must save.
    options: `date_order`, and those of `solve`. The objectives are by default
        `weighted_tardiness`, or `makespan` without due dates, against `mean_flow_time` in a first
        plan and `changed_operations` in a replan.

    The files of the plan before go to `earlier/` in the folder. An error leaves that plan in
    force. So does a search that Ctrl-C or the callback cuts short, which raises
    `KeyboardInterrupt`.
    """
    place = PlanFolder(folder)
    result = next_plan(
        instance, place, now=now, begun=begun, freeze=freeze, change_price=change_price, **options
    )
    place.put_in_force(result)
    return result


def choose(folder: AnyPath, point: int) -> Result:
    """Put another point of the folder's front in force, from 1, and rewrite the files for it."""
    return put_point_in_force(folder, point)[0]


def put_point_in_force(folder: AnyPath, point: int) -> tuple[Result, Path | None]:
    """The old files are kept only if plan.xlsx was edited, since nothing else would be lost."""
    place = PlanFolder(folder, whole_front=True)
    old = place.required_plan()
    result = with_chosen(old, whole_number("point", point, 1, len(old.front)))
    place.prepare()
    return result, place.put_in_force(result, keep_earlier=place.has_edited_workbook())


def next_plan(
    shop: Instance,
    place: PlanFolder,
    *,
    now: Number | str | date | None,
    begun: Any,
    freeze: Number | str | timedelta | None,
    change_price: float | None,
    objectives: Any = None,
    date_order: str | None = None,
    **options: Any,
) -> Result:
    """With its point chosen, but not yet written."""
    require_instance(shop, "plan")
    old = place.in_force
    if objectives is None:
        objectives = default_objectives(shop, counting_changes=old is not None)
    options["objectives"] = objectives = checked("objectives", objectives)
    has_price = CHANGES in objectives and len(objectives) == 2
    if change_price is not None:
        _check_price(change_price, has_effect=has_price or not old)
    if not old and (freeze is not None or change_price is not None):
        warnings.warn("a first plan has nothing to freeze, and no changes to price", stacklevel=3)
        freeze = None
    if now is None and (old or begun is not None):
        now = (
            default_now(old.instance, "the plan in force") if old else default_now(shop, "the shop")
        )
    if begun is None and place.has_edited_workbook(COPYING_SECONDS):
        warnings.warn(
            f"{place.path / WORKBOOK} was saved after the plan was made, but is not given as "
            "--begun, so the plan counts as followed; the file is kept with the earlier plan",
            stacklevel=3,
        )
    place.prepare()
    if now is None:
        result = solve(shop, **options)
    else:
        result = replan(
            shop, old, now=now, begun=begun, freeze=freeze, date_order=date_order, **options
        )
    result = uninterrupted(result)
    return at_its_price(result, change_price) if has_price else with_chosen(result, 1)


def require_instance(shop: object, function: str) -> None:
    if not isinstance(shop, Instance):
        raise InstanceError(
            f"{function} needs an Instance first, not {quoted(shop)}; use jsscore.read"
        )


def uninterrupted(result: Result) -> Result:
    """The search defers Ctrl-C to return its front so far, which is no plan to issue."""
    if result.interrupted:
        raise KeyboardInterrupt
    return result


def _check_price(price: object, *, has_effect: bool) -> None:
    if isinstance(price, bool) or not isinstance(price, Real) or not 0 <= float(price) < math.inf:
        raise SettingsError(f"change_price must be a finite number, 0 or more, not {quoted(price)}")
    if not has_effect:
        raise SettingsError(
            f"change_price would have no effect: it needs {CHANGES} and one other objective"
        )
