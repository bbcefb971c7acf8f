"""An instance in the layouts that `jsscore convert` writes."""

import json
import warnings
from collections.abc import Callable
from typing import Any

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


def standard(shop: Instance) -> str:
    if left_out := _job_columns(shop):
        warnings.warn(
            f"the standard format has no place for the jobs' {' and '.join(left_out)} values; "
            "json and csv keep them",
            stacklevel=2,
        )
    rows = [" ".join(f"{machine} {plain(time)}" for machine, time in route) for route in shop.jobs]
    return "\n".join([f"{shop.n_jobs} {shop.n_machines}", *rows, ""])


def own_json(shop: Instance) -> str:
    fields = {"format": 1, **shop._arguments()}
    lines = [f'  "{key}": {json.dumps(value)}' for key, value in fields.items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def table(shop: Instance) -> str:
    columns = _job_columns(shop)
    rows: list[list[Any]] = [["job", "step", "machine", "duration", *columns]]
    for job, (name, route) in enumerate(zip(shop.job_names, shop.jobs, strict=True)):
        values = [column[job] for column in columns.values()]
        for step, (machine, duration) in enumerate(route, 1):
            rows.append([name, step, shop.machine_names[machine], duration, *values])
    return to_csv(rows)


LAYOUTS: dict[str, Callable[[Instance], str]] = {
    "standard": standard,
    "json": own_json,
    "csv": table,
}
