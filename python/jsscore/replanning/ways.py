"""The options and resources of today's shop that an entry's names can stand for."""

from collections.abc import Collection, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from jsscore.model.instance import Instance, flat_of
from jsscore.model.needs import Needs, matching
from jsscore.model.staffing import Staffing
from jsscore.replanning.entry import Entry

MAX_TRIED = 500  # choices of resources for one option, since there may be very many


class Way(NamedTuple):
    option: int
    resources: tuple[int, ...] = ()  # one for each need


class Ways:
    def __init__(self, shop: Instance) -> None:
        self.flat = flat_of(shop)
        self.staffing = Staffing(self.flat)
        self.jobs, self.machines = _numbers(shop.job_names), _numbers(shop.machine_names)
        self.resources = _numbers(shop.resource_names)

    def operation(self, entry: Entry) -> int | None:
        """None if the shop has no such job or step."""
        if (job := self.jobs.get(entry.job)) is None:
            return None
        op = int(self.flat.first[job]) + entry.step
        return op if op < self.flat.first[job + 1] else None

    def numbers(self, names: Sequence[str]) -> list[int]:
        """Of resources, with -1 for one that the shop lacks."""
        return [self.resources.get(name, -1) for name in names]

    def options(self, op: int, entry: Entry) -> list[int]:
        """Those on its machine. The more one is like the old plan's, the earlier it comes."""
        flat, planned = self.flat, set(self.numbers(entry.planned))
        first, stop = flat.first_option[op : op + 2].tolist()
        on_machine = flat.machine[first:stop] == self.machines.get(entry.machine, -1)

        def unlikeness(option: int) -> tuple[int, bool]:
            listed = (resource for need in flat.needs_of(option) for resource in need.resources)
            return len(planned.difference(listed)), option - first != entry.choice

        options: list[int] = (first + np.flatnonzero(on_machine)).tolist()
        return sorted(options, key=unlikeness) if options[1:] else options

    def of(self, op: int, entry: Entry, among: Collection[int] | None = None) -> Iterator[Way]:
        """On its machine, with all the reported resources and as far as may be the planned ones.

        `among` limits the resources.
        """
        reported, planned = self.numbers(entry.reported), self.numbers(entry.planned)

        def unlikeness(slot: int, resource: int) -> tuple[bool, bool, int, bool]:
            return (
                resource not in reported,
                [resource] != planned[slot : slot + 1],
                [*reported, resource].index(resource),
                resource not in planned,
            )

        for option in self.options(op, entry):
            if not reported and among and _meet(planned, self.flat.needs_of(option)):
                yield Way(option, tuple(planned))  # the likeliest, which spares the rest
            candidates = [
                sorted(
                    (each for each in need.resources if among is None or each in among),
                    key=partial(unlikeness, slot),
                )
                for slot, need in enumerate(self.flat.needs_of(option))
            ]
            for resources in islice(_choices(candidates), MAX_TRIED):
                if set(reported) <= set(resources):
                    yield Way(option, resources)

    def can_work(self, way: Way) -> bool:
        """At some time."""
        fits = self.flat.fits is None or bool(self.flat.fits[way.option])
        has_hours = bool(self.flat.resource_calendars)
        return fits and (not (way.resources and has_hours) or self.staffing.can_work(*way))

    def any_of(self, op: int) -> Way:
        """The first that can work."""
        flat, option = self.flat, int(self.flat.first_option[op])
        while flat.fits is not None and not flat.fits[option]:
            option += 1
        return Way(option, (flat.needs_of(option) and self.staffing.resources_for(option)) or ())


def _meet(resources: list[int], needs: Needs) -> bool:
    pairs = zip(resources, needs, strict=False)
    return len(resources) == len(needs) and all(each in need.resources for each, need in pairs)


def _choices(candidates: list[list[int]]) -> Iterator[tuple[int, ...]]:
    """A different resource from each list, in the lists' order and without dead ends."""
    if not candidates:
        yield ()
    elif matching(candidates) is not None:
        for first in candidates[0]:
            others = [[each for each in own if each != first] for own in candidates[1:]]
            yield from ((first, *rest) for rest in _choices(others))


def _numbers(names: tuple[str, ...]) -> dict[str, int]:
    return {name: number for number, name in enumerate(names)}
