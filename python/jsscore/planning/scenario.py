"""One side of a what-if question: a shop as it stands now, in which plans can be tried."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from jsscore.model.change_price import CHANGES
from jsscore.model.instance import Instance, flat_of, with_changes
from jsscore.model.objectives import OBJECTIVES
from jsscore.model.schedule import Schedule, as_point
from jsscore.planning.routine import uninterrupted
from jsscore.replanning.old_plan import OldPlan
from jsscore.replanning.replan import replan
from jsscore.result import Result
from jsscore.solver import solve

_NO_SEARCH: dict[str, Any] = {"evaluations": 1, "seed": 0, "threads": 1}


@dataclass(frozen=True)
class Scenario:
    start: Schedule  # whose shop has the begun and frozen work
    objectives: Sequence[str]  # the second only decides ties in the first

    def cost(self, schedule: Schedule) -> tuple[float, ...]:
        """Of a schedule of this shop."""
        return tuple(
            OBJECTIVES[name].of(schedule) if self._can_measure(name) else 0
            for name in self.objectives
        )

    def adopted(self, schedule: Schedule) -> Schedule:
        """Another shop's schedule in this one, with its machines and queues where they fit."""
        shop = self.start.instance
        as_ordered = OldPlan(self.start, shop.origin, shop.unit).as_ordered
        return carried(as_ordered, schedule, now=shop.now).warm_start[0]

    def searched(self, options: dict[str, Any]) -> Schedule:
        if not (objectives := list(filter(self._can_measure, self.objectives))):
            return self.start
        result = solve(self.start.instance, objectives=objectives, warm_start=self.start, **options)
        return uninterrupted(result).front[0]

    def _can_measure(self, name: str) -> bool:
        return bool(self.start.instance.due_dates) or OBJECTIVES[name].against != "due"


def carried(shop: Instance, old: Result | Schedule, **replanning: Any) -> Result:
    """A replan without a search. Its warm start is the old plan, followed in this shop."""
    return uninterrupted(replan(shop, old, objectives=CHANGES, **_NO_SEARCH, **replanning))


def with_targets(schedule: Schedule, **targets: Any) -> Schedule:
    """The same schedule, in a shop with other `due_dates` or `weights`."""
    shop, point = with_changes(schedule.instance, **targets), as_point(schedule)
    if not flat_of(shop).features_of_format_3:
        point.pop("options", None)  # such a shop renumbers them, and a machine says it all
    result = solve(shop, objectives="makespan", warm_start=[point], **_NO_SEARCH)
    return uninterrupted(result).warm_start[0]
