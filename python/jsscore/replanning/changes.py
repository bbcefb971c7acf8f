"""What a new plan kept of an old one, and what differs in the shop, in words."""

from collections.abc import Iterable, Iterator
from typing import Any

from jsscore.errors import quoted
from jsscore.model.instance import Instance, is_dated, named_routes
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
    routes = named_routes(shop)
    parts = [{shop.job_names[part] for part in own} for own in shop.after]
    due = shop.due_dates or [None] * shop.n_jobs
    facts = zip(routes, shop.release_dates, due, shop.weights, parts, strict=True)
    return dict(zip(shop.job_names, facts, strict=True))


def _machines(shop: Instance) -> dict[str, Any]:
    """Each one's set-ups and calendar."""
    rules: dict[str, list[Any]] = {name: [] for name in shop.machine_names}
    for entry in (*shop.setups, *shop.calendars):
        rule = entry | {"machines": None, "times": set(entry.get("times", ()))}
        for machine in entry["machines"]:
            rules[shop.machine_names[machine]].append(rule)
    return rules
