"""Today's shop with the work that has begun in it, and a first schedule for the rest."""

from typing import Any, NamedTuple

import numpy as np

from jsscore.errors import InstanceError, quoted
from jsscore.model.composition import jobs_of, with_durations
from jsscore.model.instance import Instance, flat_of, with_changes
from jsscore.model.kept import Contradiction, Kept
from jsscore.model.schedule import Schedule
from jsscore.model.schedule_arrays import Placement, slots
from jsscore.model.units import Exact
from jsscore.replanning.allocation import Allocation
from jsscore.replanning.entry import Entry
from jsscore.replanning.ways import Way, Ways
from jsscore.search.problem import Problem


class Today(NamedTuple):
    shop: Instance
    let_go: int  # operations that had not really started, and cannot stay
    guessed: list[
        tuple[Entry, list[str]]
    ]  # begun work that got free resources, and all that it has


def with_begun_work(shop: Instance, now: Exact, begun: list[Entry]) -> Today:
    ways, flat = Ways(shop), flat_of(shop)
    begun = [entry for entry in begun if entry.job in ways.jobs]
    entries = _by_operation(ways, begun, now)
    allocation, kept = Allocation(ways, entries, now), dict[tuple[int, int], tuple[Any, ...]]()
    for op, entry in entries.items():
        key = ways.jobs[entry.job], entry.step
        kept[key] = *key, ways.machines[entry.machine], entry.start
        if flat.features_of_format_3 and (way := allocation.chosen.get(op)):
            kept[key] += (way.option - flat.first_option[op], way.resources)
    guessed = [
        (entries[op], [shop.resource_names[each] for each in allocation.chosen[op].resources])
        for op in allocation.guessed
    ]
    shop = _with_true_durations(shop, ways, entries, allocation)
    while True:
        try:
            today = with_changes(shop, now=now, kept=list(kept.values()))
        except Contradiction as contradiction:
            for operation, cause in contradiction.causes.items():
                if kept.pop(operation)[3] < now:
                    raise InstanceError(cause) from None
        else:
            return Today(today, len(begun) - len(kept), guessed)


def _by_operation(ways: Ways, begun: list[Entry], now: Exact) -> dict[int, Entry]:
    entries = {}
    for entry in begun:
        if (op := ways.operation(entry)) is not None and entry.machine in ways.machines:
            entries[op] = entry
        elif entry.start < now:
            no_machine = f"the shop has no machine {quoted(entry.machine)}"
            cause = "it has no such step, counting its steps 1, 2, 3" if op is None else no_machine
            raise InstanceError(f"{entry.place} has begun, but {cause}")
    return entries


def _with_true_durations(
    shop: Instance, ways: Ways, entries: dict[int, Entry], allocation: Allocation
) -> Instance:
    """An operation with a reported end takes the open time until then, on the option it has."""
    ended = {op: way for op, way in allocation.chosen.items() if entries[op].end is not None}
    if not ended:
        return shop
    routes, flat = [list(job.operations) for job in jobs_of(shop)], flat_of(shop)
    for op, way in ended.items():
        if ways.can_work(way):
            route, step = routes[flat.job[op]], flat.step[op]
            times = [option.duration for option in route[step].options]
            times[way.option - flat.first_option[op]] = allocation.bookings.duration(
                entries[op], way
            )
            route[step] = with_durations(route[step], times)
    return with_changes(shop, jobs=routes, kept=None)


def carried_over(shop: Instance, plan: list[Entry], objectives: tuple[str, ...]) -> Schedule:
    """The old plan's choices and orders as far as they still hold, and then what is new."""
    ways, flat = Ways(shop), flat_of(shop)
    turns = np.full(shop.n_operations, len(plan) + 1)
    chosen = {
        op: Way(option, own.resources)
        for (op, own), option in zip(flat.kept.items(), Kept(flat).options.tolist(), strict=True)
    }
    turns[list(chosen)] = 0
    for turn, entry in enumerate(plan, 1):
        if (op := ways.operation(entry)) is not None and op not in chosen:
            turns[op] = turn
            chosen[op] = next(filter(ways.can_work, ways.of(op, entry)), None) or ways.any_of(op)
    # Strictly after all that it waits for, since ties might be broken either way.
    turns *= shop.n_operations + 1
    for op in np.argsort(flat.level[flat.job], kind="stable").tolist():
        turns[op] = max([turns[op], *(turns[earlier] + 1 for earlier in flat.predecessors(op))])
    every = [chosen.get(op) or ways.any_of(op) for op in range(shop.n_operations)]
    options = np.array([way.option for way in every], np.int32)
    resources = slots(flat, [way.resources for way in every]) if flat.n_slots else None
    problem = Problem(shop, objectives)
    return problem.schedule(problem.sequence_of_whole(Placement(turns, options, None, resources)))
