"""Picks one of the instances that a file holds."""

from collections.abc import Callable, Mapping
from typing import TypeAlias, TypeVar

from jsscore.errors import ReadError, printable, quoted
from jsscore.model.instance import Instance

# By name, and read only when chosen.
Choices: TypeAlias = dict[str, Callable[[], Instance]]
MAX_LISTED = 200
T = TypeVar("T")


def choose(choices: Mapping[str, T], wanted: str | int | None, place: str) -> T:
    names = list(choices)
    if wanted is None and len(names) == 1:
        return choices[names[0]]
    if wanted is not None:
        key = str(wanted).strip()
        numbers = {str(number): name for number, name in enumerate(names, 1)}
        for known in ({name: name for name in names}, {n.casefold(): n for n in names}, numbers):
            if name := known.get(key) or known.get(key.casefold()):
                return choices[name]
    listing = printable(", ".join(names[:MAX_LISTED])) + (", ..." if names[MAX_LISTED:] else "")
    problem = f"holds {len(names)} instances" if wanted is None else f"has no {quoted(wanted)}"
    raise ReadError(
        f"{place} {problem}; choose with --instance, by name or number from 1: {listing}"
    )
