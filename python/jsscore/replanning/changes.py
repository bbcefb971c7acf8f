"""What a new plan kept of an old one, and what differs in the shop, in words."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from jsscore.errors import quoted
from jsscore.model.composition import jobs_of, machines_of, resources_of, shared
from jsscore.model.entities import Calendar, Need, Operation, SetupTime
from jsscore.model.instance import Instance, is_dated
from jsscore.model.schedule import Schedule
from jsscore.model.units import rational
from jsscore.replanning.entry import Entry
from jsscore.replanning.today import Today

MAX_NAMED = 10


def describe(
    old: Instance | None, plan: list[Entry], begun: list[Entry], today: Today, new: Schedule
) -> Iterator[str]:
    """`old` is in today's times."""
    shop = new.instance
    now = f"{shop.date(shop.now):%Y-%m-%d %H:%M}" if is_dated(shop) else shop.now
    yield f"kept {len(shop.kept)} of {shop.n_operations} operations, which had begun by {now}"
    if let_go := today.let_go:
        yield f"let go {let_go} whose set-up had begun, since the shop no longer allows their start"
    guesses = [
        f"{entry.place} with {' and '.join(map(quoted, own))}" for entry, own in today.guessed
    ]
    yield from _joined("begun, and taken to have workers or tools that were free", guesses, "; ")
    absent = {entry.job for entry in begun if entry.start < shop.now} - set(shop.job_names)
    yield from _listed("begun but not in the shop, so their machines count as free", sorted(absent))
    if old is None:
        return
    common = set(old.resource_names) & set(shop.resource_names)
    for kind, then, since in (
        ("jobs", _jobs(old, common), _jobs(shop, common)),
        ("machines", _machines(old), _machines(shop)),
        ("workers", _resources(old, tools=False), _resources(shop, tools=False)),
        ("tools", _resources(old, tools=True), _resources(shop, tools=True)),
    ):
        yield from _listed(f"{kind} added", (name for name in since if name not in then))
        yield from _listed(f"{kind} gone", (name for name in then if name not in since))
        yield from _listed(
            f"{kind} changed", (n for n in since if n in then and then[n] != since[n])
        )
    if shop.resource_names:
        yield from _joined("begun, and held up beyond the old plan", _held_up(plan, new), "; ")
    yield _moves(plan, new)


def _held_up(plan: list[Entry], new: Schedule) -> list[str]:
    """Such as by the absence of a worker, who keeps the operation and with it the machine."""
    shop = new.instance
    kept = {
        (shop.job_names[job], step, rational(start)): rational(new.ends[job][step])
        for job, step, _, start, *_ in shop.kept
    }
    late = (each for each in plan if kept.get((*each[:2], each.start), 0) > (each.end or 0))
    return [f"{entry.place} on {quoted(entry.machine)}" for entry in late]


def _moves(plan: list[Entry], new: Schedule) -> str:
    rows = {(row["job"], row["step"] - 1): row for row in new.rows()}
    moved = restaffed = shifted = 0
    for entry in plan:
        if (row := rows.get(entry[:2])) is None:
            continue
        if row["machine"] != entry.machine:
            moved += 1
        elif set(row.get("resources", ())) != set(entry.planned):
            restaffed += 1
        elif rational(row["start"]) != entry.start:
            shifted += 1
    staff = f", {restaffed} a worker or tool," if restaffed or new.instance.resource_names else ""
    return (
        f"in the balanced point, {moved} operations change machine{staff} "
        f"and {shifted} only their start"
    )


def _listed(what: str, names: Iterable[str]) -> Iterator[str]:
    return _joined(what, [quoted(name) for name in names], ", ")


def _joined(what: str, shown: list[str], separator: str) -> Iterator[str]:
    if shown:
        more = f" and {len(shown) - MAX_NAMED} more" if shown[MAX_NAMED:] else ""
        yield f"{what}: {separator.join(shown[:MAX_NAMED])}{more}"


def _jobs(shop: Instance, common: set[str]) -> dict[str, Any]:
    """With names for all numbers, since two shops number things differently.

    Only the resources that both shops have count, or a new worker would change every job.
    """

    @cache
    def needs(own: tuple[Need, ...]) -> Any:
        names = shop.resource_names
        return [(common & {names[r] for r in need.resources}, need.attended) for need in own]

    def named(operation: Operation) -> Any:
        options = [
            (shop.machine_names[each.machine], each.duration, each.cost, needs(each.needs))
            for each in operation.options
        ]
        return options, needs(operation.needs), replace(operation, options=(), needs=())

    return {
        job.name: (
            list(map(named, job.operations)),
            {shop.job_names[part] for part in job.after},
            replace(job, operations=(), after=()),
        )
        for job in jobs_of(shop)
    }


def _resources(shop: Instance, *, tools: bool) -> dict[str, Calendar | None]:
    return {each.name: each.calendar for each in resources_of(shop) if each.is_tool == tools}


def _machines(shop: Instance) -> dict[str, Any]:
    """Each one's calendar, and its set-ups in any order."""
    machines = machines_of(shop)
    setups: dict[int, frozenset[SetupTime]] = {}
    for times, users in shared(machine.setups for machine in machines):
        setups |= dict.fromkeys(users, frozenset(times))
    return {each.name: (each.calendar, setups.get(number)) for number, each in enumerate(machines)}
