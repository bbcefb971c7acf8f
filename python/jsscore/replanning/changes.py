"""What a new plan kept of an old one, and what differs in the shop, in words."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from jsscore.errors import quoted
from jsscore.model.composition import jobs_of, machines_of, shared
from jsscore.model.entities import Operation, SetupTime
from jsscore.model.instance import Instance, is_dated
from jsscore.model.schedule import Schedule
from jsscore.model.units import rational
from jsscore.replanning.begun import Entry

MAX_NAMED = 10


def describe(
    old: Instance | None, plan: list[Entry], begun: list[Entry], let_go: int, new: Schedule
) -> Iterator[str]:
    """`old` is in today's times."""
    shop = new.instance
    now = f"{shop.date(shop.now):%Y-%m-%d %H:%M}" if is_dated(shop) else shop.now
    yield f"kept {len(shop.kept)} of {shop.n_operations} operations, which had begun by {now}"
    if let_go:
        yield f"let go {let_go} whose set-up had begun, since the shop no longer allows their start"
    absent = {entry.job for entry in begun if entry.start < shop.now} - set(shop.job_names)
    yield from _listed("begun but not in the shop, so their machines count as free", sorted(absent))
    if old is None:
        return
    for kind, then, today in (
        ("jobs", _jobs(old), _jobs(shop)),
        ("machines", _machines(old), _machines(shop)),
    ):
        yield from _listed(f"{kind} added", (name for name in today if name not in then))
        yield from _listed(f"{kind} gone", (name for name in then if name not in today))
        yield from _listed(
            f"{kind} changed", (n for n in today if n in then and then[n] != today[n])
        )
    places = {
        (name, step): (shop.machine_names[machine], rational(start))
        for name, machines, starts in zip(shop.job_names, new.machines, new.starts, strict=True)
        for step, (machine, start) in enumerate(zip(machines, starts, strict=True))
    }
    pairs = [(entry, places[entry[:2]]) for entry in plan if entry[:2] in places]
    moved = sum(entry.machine != machine for entry, (machine, _) in pairs)
    shifted = sum(
        entry.machine == machine and entry.start != start for entry, (machine, start) in pairs
    )
    yield f"in the balanced point, {moved} operations change machine and {shifted} only their start"


def _listed(what: str, names: Iterable[str]) -> Iterator[str]:
    if shown := [quoted(name) for name in names]:
        more = f" and {len(shown) - MAX_NAMED} more" if shown[MAX_NAMED:] else ""
        yield f"{what}: {', '.join(shown[:MAX_NAMED])}{more}"


def _jobs(shop: Instance) -> dict[str, Any]:
    """With names for the numbers of machines and jobs, since two shops number them differently."""

    def named(operation: Operation) -> Any:
        options = [(shop.machine_names[each.machine], each.duration) for each in operation.options]
        return options, replace(operation, options=())

    return {
        job.name: (
            list(map(named, job.operations)),
            {shop.job_names[part] for part in job.after},
            replace(job, operations=(), after=()),
        )
        for job in jobs_of(shop)
    }


def _machines(shop: Instance) -> dict[str, Any]:
    """Each one's calendar, and its set-ups in any order."""
    machines = machines_of(shop)
    setups: dict[int, frozenset[SetupTime]] = {}
    for times, users in shared(machine.setups for machine in machines):
        setups |= dict.fromkeys(users, frozenset(times))
    return {each.name: (each.calendar, setups.get(number)) for number, each in enumerate(machines)}
