"""The old plan in today's shop: its machines, resources and order, as far as they still hold."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from jsscore.model.arrays import Ticks
from jsscore.model.flat import Flat
from jsscore.model.instance import Instance, flat_of, with_changes
from jsscore.model.kept import Kept
from jsscore.model.schedule import Schedule, arrays_of
from jsscore.model.schedule_arrays import Placement, ScheduleArrays, slots
from jsscore.model.staffing import Staffing
from jsscore.model.units import Exact
from jsscore.replanning.context import Context
from jsscore.replanning.ways import Seats
from jsscore.search.problem import Problem

Staffed = tuple[int, tuple[int, ...]]  # an option, and a resource for each of its needs


def carried_over(context: Context, shop: Instance) -> Schedule:
    """`shop` has the facts. New jobs come last."""
    flat = flat_of(shop)
    staffing, kept = Staffing(flat), Kept(flat)
    chosen: dict[int, Staffed] = {
        op: (option, own.resources)
        for (op, own), option in zip(flat.kept.items(), kept.options.tolist(), strict=True)
    }
    every = [
        chosen.get(op) or _as_planned(context, staffing, op) for op in range(shop.n_operations)
    ]
    options = np.array([option for option, _ in every], np.int32)
    resources = slots(flat, [own for _, own in every]) if flat.n_slots else None
    problem = Problem(shop, ("makespan",))
    placement = Placement(_turns(context, flat), options, None, resources)
    return problem.schedule(problem.sequence_of_whole(placement))


def _turns(context: Context, flat: Flat) -> Ticks:
    """Each operation's place in the order. New work that old work waits for comes when it can."""
    count, old = len(flat.wait), context.old.order if context.old else []
    old_turn = {op: turn for turn, op in enumerate(old, 1)}
    is_awaited = np.zeros(len(flat.release), bool)
    is_awaited[list(context.jobs.values())] = True
    for job, parts in reversed(flat.parts.items()):
        is_awaited[list(parts)] |= is_awaited[job]
    turns = np.where(is_awaited[flat.job], 1, len(old) + 1)
    turns[list(context.old_op)] = [old_turn[op] for op in context.old_op.values()]
    # The gaps leave room to put an operation strictly after all that it waits for.
    turns *= count + 1
    turns[list(flat.kept)] = np.arange(len(flat.kept))
    for op in np.argsort(flat.level[flat.job], kind="stable").tolist():
        if op not in flat.kept:
            turns[op] = max([turns[op], *(turns[earlier] + 1 for earlier in flat.awaited(op))])
    return turns


def _as_planned(context: Context, staffing: Staffing, op: int) -> Staffed:
    """Or else as much like that as can be worked."""
    flat, planned = staffing.flat, context.planned(op)
    options = [
        o for o in range(*flat.first_option[op : op + 2]) if flat.fits is None or flat.fits[o]
    ]
    machine = context.machines.find(planned.machine) if planned else None
    options = [option for option in options if flat.machine[option] == machine] or options
    resources = [context.resources.find(name) for name in planned.resources] if planned else []
    if options[1:] and context.old and op in context.old_op:
        usual = flat.first_option[op] + context.old.choices[context.old_op[op]]
        options.sort(key=lambda option: option != usual)
    for option in options:
        seats = Seats(needs := flat.needs_of(option))
        if all(each is not None and seats.offer(each, at) for at, each in enumerate(resources)):
            held = tuple(resource for _, resource in sorted(seats.taken.items()))
            if not seats.empty and (not needs or staffing.can_work(option, held)):
                return option, held
    return options[0], (flat.needs_of(options[0]) and staffing.resources_for(options[0])) or ()


def with_frozen(
    context: Context, carried: Schedule, prepared: list[int], until: Exact
) -> tuple[Instance, int, int]:
    """The shop, how many operations stay for their set-ups, and how many more are frozen.

    An operation whose set-up has begun stays if it can start as planned, and waits for no work that
    has not begun. A frozen one stays with all that it waits for.
    """
    arrays, shop = arrays_of(carried), carried.instance
    flat, awaited = arrays.flat, _Awaited(arrays)
    starts = [flat.exact_time(tick) for tick in arrays.starts.tolist()]
    staying = {
        op
        for op in prepared
        if (planned := context.planned(op))
        and starts[op] == planned.start
        and awaited.by([op]) == {op}
    }
    soon = (op for op in context.old_op if (own := context.planned(op)) and own.start < until)
    frozen = awaited.by(soon if until > context.now else ()) | staying
    if not frozen:
        return shop, 0, 0
    resources = [own for route in carried.resources for own in route]
    more = [
        (*flat.place_of(op), arrays.machines[op], starts[op], arrays.choices[op], resources[op])
        for op in arrays.order.tolist()
        if op in frozen
    ]
    return with_changes(shop, kept=[*shop.kept, *more]), len(staying), len(frozen) - len(staying)


class _Awaited:
    """What operations wait for: in their jobs, on their machines, and for workers and tools."""

    def __init__(self, arrays: ScheduleArrays) -> None:
        self._flat, self._previous = arrays.flat, arrays.previous.tolist()
        self._earlier_holders: dict[int, list[int]] = defaultdict(list)
        holds, holder = arrays.holds, dict[int, int]()
        for op, resource in zip(holds.ops.tolist(), holds.resources.tolist(), strict=True):
            self._earlier_holders[op].append(holder.get(resource, -1))
            holder[resource] = op

    def by(self, ops: Iterable[int]) -> set[int]:
        """These and all that they wait for, as far as they have not begun."""
        found, waiting = set(), list(ops)
        while waiting:
            if (op := waiting.pop()) >= 0 and op not in found and not self._flat.begun[op]:
                found.add(op)
                waiting += (*self._flat.awaited(op), self._previous[op], *self._earlier_holders[op])
        return found
