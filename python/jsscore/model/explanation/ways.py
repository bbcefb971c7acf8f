"""The ways to do an operation that differ in their timing."""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from jsscore.model.explanation.pace import Pace, Paces
from jsscore.model.flat import Flat
from jsscore.model.needs import matching
from jsscore.model.staffing import Staffing

MAX_TEAMS = 64  # combinations of calendars that are tried for one option


class Team(NamedTuple):
    """For each need, the resources that share one calendar. `example` has a different one each."""

    members: Sequence[Sequence[int]]
    example: tuple[int, ...]


class Way(NamedTuple):
    option: int
    machine: int
    team: Team
    pace: Pace


class Ways:
    def __init__(self, flat: Flat) -> None:
        self.flat, self.paces, self._staffing = flat, Paces(flat), Staffing(flat)
        self._teams: dict[tuple[int, int, int], list[Team] | None] = {}

    def of(self, op: int) -> tuple[list[Way], list[Way]]:
        """Some that can be worked, and some of which one is as quick as any that can.

        They are the same, unless an option has too many teams. One team then stands for those that
        can be worked, and the machine without any for the quickest.
        """
        flat, workable, quickest = self.flat, list[Way](), list[Way]()
        for option in range(flat.first_option[op], flat.first_option[op + 1]):
            if flat.fits is not None and not flat.fits[option]:
                continue
            if (teams := self._teams_of(option)) is not None:
                ways = [self._way(option, team) for team in teams]
                workable += ways
                quickest += ways
            elif (found := self._staffing.resources_for(option)) is not None:
                workable.append(self._way(option, Team([[each] for each in found], found)))
                quickest.append(self._way(option, Team((), ())))
        return workable, quickest

    def _way(self, option: int, team: Team) -> Way:
        machine = int(self.flat.machine[option])
        return Way(option, machine, team, self.paces.of(option, team.example))

    def _teams_of(self, option: int) -> list[Team] | None:
        """None if there are too many."""
        flat = self.flat
        calendar = flat.calendar_of.get(int(flat.machine[option]))
        unbroken = int(flat.duration[option]) if calendar and not calendar.pausing else 0
        if (key := (int(flat.need_set[option]), id(calendar), unbroken)) not in self._teams:
            alike = [self._by_calendar(need.resources) for need in flat.needs_of(option)]
            are_few = math.prod(map(len, alike)) <= MAX_TEAMS
            self._teams[key] = list(self._workable(option, alike)) if are_few else None
        return self._teams[key]

    def _by_calendar(self, resources: Sequence[int]) -> list[list[int]]:
        groups: dict[int, list[int]] = {}
        for each in resources:
            groups.setdefault(id(self.flat.resource_calendar_of.get(each)), []).append(each)
        return list(groups.values())

    def _workable(self, option: int, alike: list[list[list[int]]]) -> Iterator[Team]:
        for members in product(*alike):
            example = matching(members)
            if example is not None and self._staffing.can_work(option, example):
                yield Team(members, example)
