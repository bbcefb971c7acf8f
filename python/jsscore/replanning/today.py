"""Today's shop with all that has happened in it."""

from collections import defaultdict
from dataclasses import replace
from typing import Any, NamedTuple

from jsscore.errors import quoted
from jsscore.model.composition import jobs_of, with_duration
from jsscore.model.entities import Need, Operation, Option
from jsscore.model.facts import Facts
from jsscore.model.instance import Instance, labels_of, with_changes
from jsscore.model.units import Exact
from jsscore.replanning.claims import claims_of
from jsscore.replanning.context import Context
from jsscore.replanning.entry import Entry
from jsscore.replanning.out_of_turn import mended
from jsscore.replanning.progress import entries_of
from jsscore.replanning.reports import Reports
from jsscore.replanning.setups import Setups
from jsscore.replanning.ways import Way, Ways


class Today(NamedTuple):
    shop: Instance
    prepared: list[int]  # the operations whose set-up has begun as the old plan says


def with_facts(context: Context, reports: Reports | None = None) -> Today:
    claims, flat = claims_of(context, reports), context.flat
    found = Ways(context, claims)
    ways = {op: found.of(op) for op in claims}
    entries = entries_of(context, claims, ways)
    setups = Setups(context, claims, entries, reports)
    _note_clashes(context, entries)
    jobs = jobs_of(context.shop)
    routes, kept, facts = [list(job.operations) for job in jobs], [], Facts({}, setups.states)
    for op, entry in entries.items():
        (job, step), way = flat.place_of(op), ways[op]
        choice = way.option - int(flat.first_option[op])
        machine, ordered = claims[op].machine, routes[job][step]
        routes[job][step] = _as_it_ran(ordered, choice, machine, way, entry.work)
        resources = tuple(hold.resource for hold in way.holds)
        kept.append((job, step, machine, entry.start, choice if way.is_allowed else 0, resources))
        nominal = entry.fact.nominal if entry.fact.nominal != entry.work else None
        routed = {option.machine for option in ordered.options}
        facts.operations[op] = entry.fact._replace(
            nominal=nominal, routed=() if way.is_allowed else tuple(sorted(routed))
        )
    for job in sorted({job for job, *_ in kept}):
        jobs[job] = mended(context, job, replace(jobs[job], operations=tuple(routes[job])), entries)
    shop = with_changes(
        context.shop,
        jobs=[job.operations for job in jobs],
        release_dates=[job.release for job in jobs],
        now=context.now,
        kept=kept,
        facts=facts.as_argument(flat.place_of),
        old_queues=_old_queues(context, entries),
        **_with_those_gone(context, kept),
    )
    return Today(shop, setups.prepared)


def _as_it_ran(operation: Operation, choice: int, machine: int, way: Way, work: Exact) -> Operation:
    """Work that was done in a way that the shop does not know has that way alone."""
    if way.is_allowed:
        return with_duration(operation, choice, work)
    needs = tuple(Need((resource,), attended) for resource, attended in way.holds)
    option = Option(machine, work, operation.options[choice].cost)
    return replace(operation, options=(option,), needs=needs)


def _with_those_gone(context: Context, kept: list[tuple[Any, ...]]) -> dict[str, Any]:
    """The names of machines and resources, with any that are gone but that begun work has had."""
    shop, old = context.shop, context.old.shop if context.old else context.shop
    last = max((each for *_, resources in kept for each in resources), default=-1)
    resources = context.resources.names[: max(last + 1, len(shop.resource_names))]
    old_tools = {old.resource_names[tool] for tool in labels_of(old).tools}
    gone = range(len(shop.resource_names), len(resources))
    tools = [*labels_of(shop).tools, *(each for each in gone if resources[each] in old_tools)]
    return {
        "machine_names": context.machines.names,
        "resource_names": resources,
        "labels": shop.labels | {"tools": tools},
    }


def _old_queues(context: Context, begun: dict[int, Entry]) -> list[dict[str, Any]] | None:
    if not (old := context.old):
        return None
    new_op, queues = context.new_op, defaultdict[int | None, list[tuple[int, int]]](list)
    for old_machine, queue in sorted(old.queues.items()):
        machine = context.machines.find(old.shop.machine_names[old_machine])
        ops = (new_op[op] for op in queue if op in new_op and new_op[op] not in begun)
        queues[machine] += map(context.flat.place_of, ops)
    return [{"machine": machine, "operations": ops} for machine, ops in queues.items() if ops]


def _note_clashes(context: Context, entries: dict[int, Entry]) -> None:
    """Two pieces of work on one machine at once may be a row that nobody has corrected."""
    last_to_end: dict[str, int] = {}  # by machine, so far
    for op, entry in entries.items():
        other = last_to_end.setdefault(entry.machine, op)
        is_news = not (context.is_stored(op) and context.is_stored(other))
        if other != op and is_news and entry.start < entries[other].end:
            what = "begun while its machine was busy, and kept so unless you clear its start"
            context.note(what, op, f"on {quoted(entry.machine)}")
        if entry.end >= entries[other].end:
            last_to_end[entry.machine] = op
