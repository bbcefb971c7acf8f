"""Checks that several arguments of `Instance` share."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeVar

import numpy as np

from jsscore.errors import InstanceError, quoted
from jsscore.model.limits import MAX_MACHINES, MAX_OPERATIONS, MAX_RESOURCES
from jsscore.model.units import Exact, Number, exact

T = TypeVar("T")


@contextmanager
def at(place: str) -> Iterator[None]:
    """Puts the place before the cause of a ValueError."""
    try:
        yield
    except ValueError as cause:
        raise InstanceError(f"{place}: {cause}") from None


def listed(what: str, values: Any) -> list[Any]:
    if isinstance(values, str | bytes | Mapping | set) or not isinstance(values, Iterable):
        raise InstanceError(f"{what} must be a list, not {quoted(values)}")
    items = list(islice(values, MAX_OPERATIONS + 1))
    if len(items) > MAX_OPERATIONS:
        raise InstanceError(f"{what} has more than {MAX_OPERATIONS:,} entries, which is the limit")
    return items


def keyed(value: Any, keys: tuple[str, ...]) -> dict[str, Any]:
    """A mapping with no key but these, less those that are None."""
    if not isinstance(value, Mapping):
        raise ValueError(f"{quoted(value)} must have keys among {', '.join(keys)}")
    for key in value:
        if key not in keys:
            raise ValueError(f"key {quoted(key)} is none of {', '.join(keys)}")
    return {key: each for key, each in value.items() if each is not None}


def number(what: str, value: Any, *, signed: bool = False) -> Exact:
    try:
        return exact(value, signed=signed)
    except ValueError as cause:
        raise ValueError(f"{what} {cause}") from None


def index(what: str, value: Any, count: int) -> int:
    if isinstance(value, float) and value.is_integer():  # from an array of floats
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or not 0 <= value < count:
        known = "" if count in (MAX_MACHINES, MAX_RESOURCES) else "unknown: it is "
        raise ValueError(
            f"{what} {quoted(value)} is {known}not a whole number from 0 to {count - 1:,}"
        )
    return int(value)


def text(what: str, value: Any) -> str:
    """A whole number stands for its digits."""
    if type(value) is int:
        return quoted(value)
    if not isinstance(value, str) or value.encode(errors="replace").decode() != value:
        raise ValueError(f"{what} {quoted(value)} is not text")
    return str(value)


def owner_groups(
    what: str, entries: list[dict[str, Any]], kind: str, n_owners: int
) -> dict[tuple[int, ...], list[int]]:
    """The machines, or else the resources, that each combination of entries holds for.

    An entry that names neither is for all machines.
    """
    entries_of: dict[int, list[int]] = defaultdict(list)
    count = 0
    for place, entry in enumerate(entries):
        with at(f"{what}[{place}]"):
            is_for_all = kind == "machine" and "resources" not in entry
            owners = listed(f"{kind}s", entry.get(f"{kind}s", range(n_owners * is_for_all)))
            if (count := count + len(owners)) > 2 * MAX_MACHINES:
                raise ValueError(f"more than the limit of {2 * MAX_MACHINES:,} {kind}s in all")
            for owner in {index(kind, each, n_owners) for each in owners}:
                entries_of[owner].append(place)
    groups = defaultdict(list)
    for owner, places in sorted(entries_of.items()):
        groups[tuple(places)].append(owner)
    return groups


def unique_names(what: str, names: Iterable[str] | None, needed: int) -> tuple[str, ...]:
    if names is None:
        return tuple(map(str, range(needed)))
    names = listed(what, names)
    if len(names) < needed:
        raise InstanceError(f"{what} has {len(names)} names, but {needed} are needed")
    for index, name in enumerate(names):
        if not isinstance(name, str) or not name.strip():
            raise InstanceError(f"{what}[{index}] must be text, and not blank: {quoted(name)}")
        if name.encode(errors="replace").decode() != name:
            raise InstanceError(f"{what}[{index}] is not valid Unicode: {quoted(name)}")
    for name, count in Counter(names).most_common(1):
        if count > 1:
            raise InstanceError(f"{what} holds {quoted(name)} {count} times")
    return tuple(map(str, names))


def per_job(what: str, values: Iterable[Number] | None, n_jobs: int) -> list[Exact] | None:
    return None if values is None else _by_job(what, values, n_jobs, exact)


def read_due_dates(
    values: Iterable[Number | None] | None, n_jobs: int
) -> list[Exact | None] | None:
    def date(value: Any) -> Exact | None:
        return None if value is None else exact(value, signed=True)

    return None if values is None else _by_job("due_dates", values, n_jobs, date)


def _by_job(what: str, argument: Any, n_jobs: int, read: Callable[[Any], T]) -> list[T]:
    values = listed(what, argument)
    if len(values) != n_jobs:
        raise InstanceError(f"{what} has {len(values)} values for {n_jobs} jobs")
    numbers = []
    for job, value in enumerate(values):
        try:
            numbers.append(read(value))
        except ValueError as cause:
            raise InstanceError(f"{what}[{job}]: {cause}") from None
    return numbers
