"""Set-up times between families."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from jsscore.errors import InstanceError, quoted
from jsscore.model.arguments import at, keyed, listed, number, owner_groups, text
from jsscore.model.limits import MAX_SETUPS
from jsscore.model.units import Exact

Change: TypeAlias = tuple[str | None, str]  # from a family, or from the start, to a family


class SetupTable(NamedTuple):
    machines: list[int]
    times: dict[Change, Any]  # those that are not 0; exact numbers, and in a `Flat` ticks


def read_setups(setups: Iterable[Mapping[str, Any]], n_machines: int) -> list[SetupTable]:
    """A machine is in one table at most, which holds all the entries that name it."""
    entries, tables = [], []
    for place, entry in enumerate(listed("setups", setups)):
        with at(f"setups[{place}]"):
            entries.append(keyed(entry, ("machines", "times")))
            entries[-1]["times"] = listed("times", entries[-1].get("times"))
    groups = owner_groups("setups", entries, "machine", n_machines)
    if sum(len(entries[place]["times"]) for places in groups for place in places) > MAX_SETUPS:
        raise InstanceError(f"setups: more than {MAX_SETUPS:,} times, which is the limit")
    for places, machines in groups.items():
        times: dict[Change, Exact] = {}
        for place in places:
            for row, triple in enumerate(entries[place]["times"]):
                try:
                    add_setup_time(times, triple, machines[0])
                except ValueError as cause:
                    raise InstanceError(f"setups[{place}], times[{row}]: {cause}") from None
        if needed := {change: time for change, time in times.items() if time}:
            tables.append(SetupTable(machines, needed))
    return tables


def add_setup_time(times: dict[Change, Exact], triple: Any, machine: int | str) -> None:
    if not isinstance(triple, list | tuple) or len(triple) != 3:
        raise ValueError(f"{quoted(triple)} is not a (from, to, time) triple")
    before, after, length = triple
    change = (None if before is None else text("family", before), text("family", after))
    time = number("set-up time", length)
    if times.setdefault(change, time) != time:
        raise ValueError(
            f"machine {quoted(machine)} already has another set-up time from {quoted(before)} "
            f"to {quoted(after)}"
        )
