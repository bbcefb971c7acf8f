"""Whether a point has the tables that its shop needs, each with an entry for every operation."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from jsscore.errors import quoted
from jsscore.model.checker.numbers import is_index, is_number
from jsscore.model.checker.rules import Rules


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _are_indices(value: Any) -> bool:
    return _is_list(value) and all(map(is_index, value))


# By key: what an entry is called, its test, and the fault of one that fails it.
_TABLES: dict[str, tuple[str, Callable[[Any], bool], str]] = {
    "starts": ("start time", is_number, "a start time that is not a finite number"),
    "machines": ("machine", is_number, "a machine that is not a finite number"),
    "turns": ("turn", is_number, "a turn that is not a finite number"),
    "options": ("option", is_index, "an option that is not a whole number"),
    "resources": ("resource list", _are_indices, "resources that are not a list of whole numbers"),
}


def shape_faults(rules: Rules, point: Mapping[str, Any]) -> Iterator[str]:
    shop = rules.instance
    for key, (entry, is_valid, fault) in _TABLES.items():
        table: Any = point.get(key)
        if table is None and key != "starts":
            continue
        if not _is_list(table) or len(table) != shop.n_jobs:
            yield f"there must be one list of {entry}s for each of the {shop.n_jobs} jobs"
            continue
        for name, route, row in zip(shop.job_names, rules.jobs, table, strict=True):
            if not _is_list(row) or len(row) != len(route):
                yield f"job {quoted(name)} must have {len(route)} {entry}s"
            elif not all(map(is_valid, row)):
                yield f"job {quoted(name)} has {fault}"
    if point.get("machines") is None and point.get("options") is None and rules.has_alternatives:
        yield "the shop has alternative machines, so a schedule needs machines[job][operation]"
    if point.get("resources") is None and rules.has_needs:
        yield "the shop has workers or tools, so a schedule needs resources[job][operation]"
