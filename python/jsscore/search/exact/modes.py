"""An option's modes. A mode says which calendar meets each need, but not which resource."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import combinations_with_replacement, groupby, product
from typing import NamedTuple

from jsscore.model.calendars import OpenTime
from jsscore.model.entities import Need
from jsscore.model.flat import Flat
from jsscore.model.needs import matching
from jsscore.model.staffing import Staffing
from jsscore.model.timing import Phase, joint_calendar, phases


class Mode(NamedTuple):
    hours: tuple[int, ...]  # by need: which of the resources' calendars meets it
    for_setup: OpenTime | None
    phases: list[Phase]  # no two in a row have one calendar


class Modes:
    def __init__(self, flat: Flat) -> None:
        self.flat, self._staffing = flat, Staffing(flat)
        self.hours = [0] * flat.n_resources  # by resource: equal for equal calendars, 0 for none
        numbers: dict[object, int] = {}
        for each in flat.resource_calendars:
            number = numbers.setdefault((each.pattern, tuple(each.closed)), len(numbers) + 1)
            for resource in each.owners:
                self.hours[resource] = number
        self._known: dict[tuple[int, ...], list[Mode]] = {}
        self._by_hours = cache(self._group_by_hours)

    def most(self, option: int) -> int:
        """How many `of` has to try."""
        return math.prod(
            math.comb(len(self._by_hours(need)) + count - 1, count)
            for need, count in self._equal_needs(option)
        )

    def of(self, option: int) -> list[Mode]:
        flat = self.flat
        calendar = flat.calendar_of.get(int(flat.machine[option]))
        key = int(flat.need_set[option]), id(calendar), int(flat.duration[option])
        if key not in self._known:
            self._known[key] = list(self._find(option))
        return self._known[key]

    def _find(self, option: int) -> Iterator[Mode]:
        flat, needs = self.flat, self.flat.needs_of(option)
        # Equal needs could swap their resources, so one order of their calendars is enough.
        by_run = (
            combinations_with_replacement(self._by_hours(need), count)
            for need, count in self._equal_needs(option)
        )
        for runs in product(*by_run):
            hours = tuple(each for run in runs for each in run)
            pairs = zip(needs, hours, strict=True)
            resources = matching([self._by_hours(need)[own] for need, own in pairs])
            if resources is not None and (not needs or self._staffing.can_work(option, resources)):
                alike = groupby(phases(flat, option, resources), lambda phase: id(phase.calendar))
                joined = [list(run)[-1] for _, run in alike]
                yield Mode(hours, joint_calendar(flat, option, resources), joined)

    def _equal_needs(self, option: int) -> list[tuple[Need, int]]:
        return [(need, len(list(run))) for need, run in groupby(self.flat.needs_of(option))]

    def _group_by_hours(self, need: Need) -> dict[int, list[int]]:
        groups: dict[int, list[int]] = {}
        for resource in need.resources:
            groups.setdefault(self.hours[resource], []).append(resource)
        return groups
