"""A shop's needs in the form that the core's `Shop` copies, with like resources in banks."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from jsscore.model.arrays import Floats, Indices, Ticks
from jsscore.model.flat import Flat
from jsscore.model.schedule_arrays import held_work
from jsscore.model.staffing import Staffing


class NeedSet(NamedTuple):
    needs: list[tuple[int, int]]  # each one's place among the lists, and the work that holds it
    proven: tuple[int, ...]  # resources that can meet them, and work with the machine


class NeedArrays(NamedTuple):
    free: Ticks  # by resource: from when
    banks: list[list[int]]  # resources that have one calendar and stand in the same lists
    lists: list[list[int]]  # bank by bank, and those first that the shop wants least
    sets: list[NeedSet]
    set_of_option: Indices
    load: Floats  # by resource: the ticks that it needs for its share of the work that lists it


def need_arrays(flat: Flat) -> NeedArrays:
    lists = _lists(flat)
    number_of = {resources: number for number, resources in enumerate(lists)}
    banks, load = banks_of(flat), _load(flat)
    rank = {member: (load[bank[0]], bank[0]) for bank in banks for member in bank}
    # What can work with an option depends on its machine's calendar, and perhaps on its duration.
    calendar, unbroken = np.zeros((2, int(flat.machine.max()) + 1), np.int64)
    for number, each in enumerate(flat.calendars, 1):
        owners = [machine for machine in each.owners if machine < len(calendar)]
        calendar[owners], unbroken[owners] = number, not each.pausing
    kinds = np.column_stack([calendar[flat.machine], unbroken[flat.machine] * flat.duration])
    keys = np.column_stack([flat.need_set, kinds * (flat.need_set > 0)[:, None]])
    _, examples, set_of_option = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    staffing = Staffing(flat)
    sets = [
        NeedSet(
            [
                (number_of[own.resources], own.held_for(flat.horizon))
                for own in flat.needs_of(option)
            ],
            staffing.resources_for(option) or (),
        )
        for option in reversed(examples.tolist())  # the longest work first, which is quickest
    ][::-1]
    free = np.zeros(flat.n_resources, np.int64)
    if flat.resumed:
        free[list(flat.resumed.resource_free)] = list(flat.resumed.resource_free.values())
    ranked = [sorted(resources, key=rank.__getitem__) for resources in lists]
    return NeedArrays(free, banks, ranked, sets, set_of_option.astype(np.int32).ravel(), load)


def _lists(flat: Flat) -> list[tuple[int, ...]]:
    """The distinct lists of resources that the needs have."""
    used = np.unique(flat.need_set).tolist()
    return list({need.resources: None for number in used for need in flat.need_sets[number]})


def banks_of(flat: Flat) -> list[list[int]]:
    """The resources, grouped where they have equal calendars and stand in the same needs."""
    stands_in: list[list[int]] = [[] for _ in range(flat.n_resources)]
    for number, resources in enumerate(_lists(flat)):
        for resource in resources:
            stands_in[resource].append(number)
    hours = {id(each): (each.pattern, tuple(each.closed)) for each in flat.resource_calendars}
    banks = defaultdict(list)
    for resource, numbers in enumerate(stands_in):
        own = hours.get(id(flat.resource_calendar_of.get(resource)))
        banks[own, tuple(numbers) or resource].append(resource)
    return list(banks.values())


def _load(flat: Flat) -> Floats:
    held = np.maximum(held_work(flat, np.arange(len(flat.machine), dtype=np.int32)), 0)
    by_set = np.zeros((len(flat.need_sets), flat.n_slots))
    np.add.at(by_set, flat.need_set, held / np.diff(flat.first_option)[flat.operation, None])
    load, open_share = np.zeros(flat.n_resources), np.ones(flat.n_resources)
    for calendar in flat.resource_calendars:
        open_share[calendar.owners] = calendar.open_share
    for needs, works in zip(flat.need_sets, by_set, strict=True):
        for need, work in zip(needs, works, strict=False):
            listed = list(need.resources)
            load[listed] += work / open_share[listed].sum()
    return load
