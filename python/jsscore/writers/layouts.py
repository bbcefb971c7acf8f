"""An instance in the layouts that `jsscore convert` writes."""

import json
import warnings
from collections.abc import Callable, Sequence
from typing import Any

from jsscore.errors import OutputError
from jsscore.model.composition import jobs_of
from jsscore.model.entities import Operation
from jsscore.model.instance import Instance, arguments_of, flat_of, format_of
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


def _refuse_or_warn(
    shop: Instance, layout: str, holds: tuple[str, ...] = (), *, has_families: bool = False
) -> None:
    """A feature changes what a schedule may be, so it is never left out."""
    if lacking := [feature for feature in flat_of(shop).features if feature not in holds]:
        raise OutputError(f"{layout} has no place for {', '.join(lacking)}; convert to json")
    extras: dict[str, object] = (
        {} if has_families else {"families": flat_of(shop).family, "unit": shop.unit}
    )
    extras |= {"origin": shop.origin, "labels": shop.labels}
    if left_out := [name for name, value in extras.items() if value]:
        warnings.warn(f"{layout} leaves out the {', '.join(left_out)}; json has them", stacklevel=3)


def _warn_of_job_columns(shop: Instance, layout: str) -> None:
    if left_out := _job_columns(shop):
        warnings.warn(
            f"{layout} has no place for the jobs' {' and '.join(left_out)} values; json keeps them",
            stacklevel=3,
        )


def _pairs(operation: Operation, first_machine: int) -> str:
    return " ".join(
        f"{each.machine + first_machine} {plain(each.duration)}" for each in operation.options
    )


def standard(shop: Instance) -> str:
    _refuse_or_warn(shop, "the standard format")
    _warn_of_job_columns(shop, "the standard format")
    rows = [" ".join(_pairs(each, 0) for each in job.operations) for job in jobs_of(shop)]
    return "\n".join([f"{shop.n_jobs} {shop.n_machines}", *rows, ""])


def fjs(shop: Instance) -> str:
    """Its machines count from 1."""
    _refuse_or_warn(shop, "FJS", holds=("alternative machines",))
    _warn_of_job_columns(shop, "FJS")

    def route(operations: Sequence[Operation]) -> str:
        steps = (f"{len(each.options)} {_pairs(each, 1)}" for each in operations)
        return " ".join([str(len(operations)), *steps])

    rows = [route(job.operations) for job in jobs_of(shop)]
    flexibility = len(flat_of(shop).machine) / shop.n_operations
    return "\n".join([f"{shop.n_jobs} {shop.n_machines} {flexibility:.3g}", *rows, ""])


def own_json(shop: Instance) -> str:
    fields = {"format": format_of(shop), **arguments_of(shop)}
    if labels := shop.labels:
        fields |= {"format": 3, "labels": labels}
    lines = [f'  "{key}": {json.dumps(value)}' for key, value in fields.items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def table(shop: Instance) -> str:
    """Options are rows of one step."""
    holds = ("alternative machines", "waits", "assembly")
    _refuse_or_warn(shop, "one table", holds, has_families=True)
    flat, names = flat_of(shop), shop.job_names
    unit = f" ({shop.unit}s)" if shop.unit else ""
    by_option: dict[str, Sequence[Any]] = {
        "machine": [shop.machine_names[machine] for machine in flat.machine.tolist()],
        f"duration{unit}": flat.times(flat.duration),
    }
    if flat.wait.any():
        by_option[f"wait{unit}"] = flat.times(flat.wait[flat.operation])
    if flat.family:
        by_option["family"] = [flat.family.get(op, "") for op in flat.operation.tolist()]
    by_job: dict[str, Sequence[Any]] = dict(_job_columns(shop))
    if flat.parts:
        by_job["predecessors"] = [" | ".join(names[part] for part in own) for own in shop.after]
    jobs, steps = flat.job[flat.operation].tolist(), (flat.step[flat.operation] + 1).tolist()
    rows = [
        [names[job], step, *own, *(column[job] for column in by_job.values())]
        for job, step, *own in zip(jobs, steps, *by_option.values(), strict=True)
    ]
    return to_csv([["job", "step", *by_option, *by_job], *rows])


LAYOUTS: dict[str, Callable[[Instance], str]] = {
    "standard": standard,
    "fjs": fjs,
    "json": own_json,
    "csv": table,
}
