"""An instance in the layouts that `jsscore convert` writes."""

import json
import warnings
from collections.abc import Callable
from typing import Any

from jsscore.errors import OutputError
from jsscore.model.instance import Instance
from jsscore.model.units import plain
from jsscore.writers.tables import to_csv


def _job_columns(shop: Instance) -> dict[str, tuple[int | float, ...]]:
    """Those that say more than the defaults do."""
    columns = {
        "release": shop.release_dates if any(shop.release_dates) else None,
        "due": shop.due_dates,
        "weight": shop.weights if set(shop.weights) != {1} else None,
    }
    return {name: values for name, values in columns.items() if values}


def _refuse_or_warn(shop: Instance, layout: str, holds: tuple[str, ...] = ()) -> None:
    """A feature changes what a schedule may be, so it is never left out."""
    if lacking := [feature for feature in shop._flat.features if feature not in holds]:
        raise OutputError(f"{layout} has no place for {', '.join(lacking)}; convert to json")
    labels = {"families": shop._flat.family, "origin": shop.origin, "unit": shop.unit}
    if left_out := [name for name, value in labels.items() if value]:
        warnings.warn(f"{layout} leaves out the {', '.join(left_out)}; json has them", stacklevel=3)


def _warn_of_job_columns(shop: Instance, layout: str) -> None:
    if left_out := _job_columns(shop):
        warnings.warn(
            f"{layout} has no place for the jobs' {' and '.join(left_out)} values; json keeps them",
            stacklevel=3,
        )


def _options(shop: Instance) -> list[list[list[tuple[int, int | float]]]]:
    """By job and operation."""
    return [[op["options"] if isinstance(op, dict) else [op] for op in job] for job in shop.jobs]


def standard(shop: Instance) -> str:
    _refuse_or_warn(shop, "the standard format")
    _warn_of_job_columns(shop, "the standard format")
    rows = [" ".join(f"{m} {plain(time)}" for [(m, time)] in route) for route in _options(shop)]
    return "\n".join([f"{shop.n_jobs} {shop.n_machines}", *rows, ""])


def fjs(shop: Instance) -> str:
    """Its machines count from 1."""
    _refuse_or_warn(shop, "FJS", holds=("alternative machines",))
    _warn_of_job_columns(shop, "FJS")

    def operation(options: list[tuple[int, int | float]]) -> str:
        return " ".join([str(len(options)), *(f"{m + 1} {plain(time)}" for m, time in options)])

    rows = [" ".join([str(len(route)), *map(operation, route)]) for route in _options(shop)]
    flexibility = len(shop._flat.machine) / shop.n_operations
    return "\n".join([f"{shop.n_jobs} {shop.n_machines} {flexibility:.3g}", *rows, ""])


def own_json(shop: Instance) -> str:
    fields = {"format": shop._format, **shop._arguments()}
    lines = [f'  "{key}": {json.dumps(value)}' for key, value in fields.items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def table(shop: Instance) -> str:
    _refuse_or_warn(shop, "a CSV table")
    columns = _job_columns(shop)
    rows: list[list[Any]] = [["job", "step", "machine", "duration", *columns]]
    for job, (name, route) in enumerate(zip(shop.job_names, _options(shop), strict=True)):
        values = [column[job] for column in columns.values()]
        for step, [(machine, duration)] in enumerate(route, 1):
            rows.append([name, step, shop.machine_names[machine], duration, *values])
    return to_csv(rows)


LAYOUTS: dict[str, Callable[[Instance], str]] = {
    "standard": standard,
    "fjs": fjs,
    "json": own_json,
    "csv": table,
}
