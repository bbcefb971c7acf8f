"""An instance in the layouts that `jsscore convert` writes."""

import json
import warnings
from collections.abc import Callable, Sequence
from typing import Any

from jsscore.errors import OutputError, quoted
from jsscore.model.composition import jobs_of
from jsscore.model.connected import connected_parts
from jsscore.model.entities import Job, Operation
from jsscore.model.instance import Instance, arguments_of, flat_of, format_of
from jsscore.model.units import Number, from_ticks, plain
from jsscore.writers.tables import to_csv

_IN_ONE_TABLE = (
    "alternative machines",
    "waits",
    "assembly",
    "branching routes",
    "releases of operations",
    "jobs without a due date",
    "costs",
)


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


def _options(operation: Operation, first_machine: int) -> str:
    return f"{len(operation.options)} {_pairs(operation, first_machine)}"


def _counted(parts: Sequence[str]) -> str:
    return " ".join([str(len(parts)), *parts])


def standard(shop: Instance) -> str:
    _refuse_or_warn(shop, "the standard format")
    _warn_of_job_columns(shop, "the standard format")
    rows = [" ".join(_pairs(each, 0) for each in job.operations) for job in jobs_of(shop)]
    return "\n".join([f"{shop.n_jobs} {shop.n_machines}", *rows, ""])


def fjs(shop: Instance) -> str:
    """Its machines count from 1."""
    _refuse_or_warn(shop, "FJS", holds=("alternative machines",))
    _warn_of_job_columns(shop, "FJS")

    rows = [_counted([_options(each, 1) for each in job.operations]) for job in jobs_of(shop)]
    flexibility = len(flat_of(shop).machine) / shop.n_operations
    return "\n".join([f"{shop.n_jobs} {shop.n_machines} {flexibility:.3g}", *rows, ""])


def fjssp_w(shop: Instance) -> str:
    """Its machines and workers count from 1."""
    _refuse_or_warn(shop, "FJSSP-W", holds=("alternative machines", "workers or tools"))
    _warn_of_job_columns(shop, "FJSSP-W")
    rows = [
        _counted([_workers_by_machine(job, step) for step in range(len(job.operations))])
        for job in jobs_of(shop)
    ]
    return "\n".join([f"{shop.n_jobs} {shop.n_machines} {len(shop.resource_names)}", *rows, ""])


def _workers_by_machine(job: Job, step: int) -> str:
    operation, durations = job.operations[step], dict[int, dict[int, Number]]()

    def refusal(what: str) -> OutputError:
        place = f"job {quoted(job.name)}, step {step + 1}"
        return OutputError(f"FJSSP-W has no place for {what}, as in {place}; convert to json")

    for option in operation.options:
        needs = operation.needs + option.needs
        if len(needs) != 1 or needs[0].attended is not None:
            raise refusal("work that does not hold exactly one worker throughout")
        by_worker = durations.setdefault(option.machine, {})
        for worker in needs[0].resources:
            if by_worker.setdefault(worker, option.duration) != option.duration:
                raise refusal("two durations of one worker on one machine")
    return _counted(
        [
            f"{machine + 1} {_counted([f'{w + 1} {plain(time)}' for w, time in own.items()])}"
            for machine, own in durations.items()
        ]
    )


def birgin(shop: Instance) -> str:
    """Its operations count through all jobs, and a job is only a connected part of them."""
    _refuse_or_warn(shop, "Birgin's layout", holds=("alternative machines", "branching routes"))
    _warn_of_job_columns(shop, "Birgin's layout")
    flat = flat_of(shop)
    before = list(map(flat.predecessors, range(shop.n_operations)))
    for name, parts in zip(shop.job_names, flat.by_job(connected_parts(before)), strict=True):
        if len(set(parts)) > 1:
            raise OutputError(
                f"Birgin's layout has no place for job {quoted(name)}, whose branches never meet; "
                "convert to json"
            )
    arcs = [f"{earlier} {op}" for op, own in enumerate(before) for earlier in own]
    rows = [_options(each, 0) for job in jobs_of(shop) for each in job.operations]
    return "\n".join([f"{shop.n_operations} {len(arcs)} {shop.n_machines}", *arcs, *rows, ""])


def own_json(shop: Instance) -> str:
    fields = {"format": format_of(shop), **arguments_of(shop)}
    if labels := shop.labels:
        fields |= {"format": 3, "labels": labels}
    lines = [f'  "{key}": {json.dumps(value)}' for key, value in fields.items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def table(shop: Instance) -> str:
    """Options are rows of one step."""
    _refuse_or_warn(shop, "one table", _IN_ONE_TABLE, has_families=True)
    flat, names = flat_of(shop), shop.job_names
    ops = flat.operation.tolist()
    if flat.cost.any() and len(set(zip(ops, flat.machine.tolist(), strict=True))) < len(ops):
        raise OutputError(
            "one table has no place for options that differ in cost on one machine; convert to json"
        )
    unit = f" ({shop.unit}s)" if shop.unit else ""
    by_option: dict[str, Sequence[Any]] = {
        "machine": [shop.machine_names[machine] for machine in flat.machine.tolist()],
        f"duration{unit}": flat.times(flat.duration),
    }
    if flat.wait.any():
        by_option[f"wait{unit}"] = flat.times(flat.wait[flat.operation])
    if flat.family:
        by_option["family"] = [flat.family.get(op, "") for op in ops]
    if flat.cost.any():
        by_option["cost"] = [from_ticks(cost, flat.cost_scale) for cost in flat.cost.tolist()]
    if flat.follows:
        after = {
            op: " | ".join(map(str, flat.step[list(own)] + 1)) or "none"
            for op, own in flat.follows.items()
        }
        by_option["after step"] = [after.get(op, "") for op in ops]
    by_job: dict[str, Sequence[Any]] = dict(_job_columns(shop))
    if own_releases := flat.operation_release:
        times = {op: from_ticks(time, flat.time_scale) for op, time in own_releases.items()}
        by_option["earliest start"] = [times.get(op, "") for op in ops]
        by_job["release"] = shop.release_dates  # or a first step's would be read as its job's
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
    "fjssp-w": fjssp_w,
    "birgin": birgin,
    "json": own_json,
    "csv": table,
}
