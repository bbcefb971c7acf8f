"""An instance taken apart into typed jobs and machines, and put together from them.

An instance holds only arrays, since a million objects would take much room. So the jobs and
machines are made on demand, and they go back through the checks of `Instance`.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, TypeVar

from jsscore.errors import InstanceError, quoted
from jsscore.model.entities import Calendar, Job, Machine, Operation, Option
from jsscore.model.instance import Instance, flat_of, labels_of
from jsscore.model.units import Number

T = TypeVar("T")


def jobs_of(shop: Instance) -> list[Job]:
    flat, labels = flat_of(shop), labels_of(shop)
    options = tuple(map(Option, flat.machine.tolist(), flat.times(flat.duration)))
    steps = labels.steps or [None] * shop.n_operations
    waits = flat.times(flat.wait)
    operations = [
        Operation(options[start:stop], flat.family.get(op, ""), waits[op], steps[op])
        for op, (start, stop) in enumerate(pairwise(flat.first_option.tolist()))
    ]
    releases, dues, weights = shop.release_dates, shop.due_dates, shop.weights
    return [
        Job(
            name=shop.job_names[job],
            operations=tuple(route),
            release=releases[job],
            due=dues[job] if dues else None,
            weight=weights[job],
            after=flat.parts.get(job, ()),
            product=labels.products[job] if labels.products else None,
            quantity=labels.quantities[job] if labels.quantities else None,
            columns=tuple((heading, cells[job]) for heading, cells in labels.columns.items()),
        )
        for job, route in enumerate(flat.by_job(operations))
    ]


def machines_of(shop: Instance) -> list[Machine]:
    setups = {machine: table["times"] for table in shop.setups for machine in table["machines"]}
    calendars: dict[int, Calendar] = {}
    for entry in shop.calendars:
        calendars |= dict.fromkeys(entry.pop("machines"), Calendar(**entry))
    return [
        Machine(name, calendars.get(machine), setups.get(machine, ()))
        for machine, name in enumerate(shop.machine_names)
    ]


def instance_of(jobs: Sequence[Job], machines: Sequence[Machine], **others: Any) -> Instance:
    """`others` are the arguments of `Instance` that belong to no job or machine."""
    undated = [job for job in jobs if job.due is None]
    if 0 < len(undated) < len(jobs):
        raise InstanceError(f"job {quoted(undated[0].name)} has no due date, while others have")
    columns = [dict(job.columns) for job in jobs]
    headings = dict.fromkeys(heading for own in columns for heading in own)
    return Instance(
        [job.operations for job in jobs],
        job_names=[job.name for job in jobs],
        machine_names=[machine.name for machine in machines],
        release_dates=[job.release for job in jobs],
        due_dates=[job.due for job in jobs if job.due is not None] or None,
        weights=[job.weight for job in jobs],
        after=[job.after for job in jobs],
        setups=[
            {"machines": users, "times": times}
            for times, users in shared(machine.setups for machine in machines)
        ],
        calendars=[
            {"machines": users, **vars(calendar)}
            for calendar, users in shared(machine.calendar for machine in machines)
        ],
        labels={
            "products": [job.product for job in jobs],
            "quantities": [job.quantity for job in jobs],
            "columns": {heading: [own.get(heading) for own in columns] for heading in headings},
        },
        **others,
    )


def shared(by_machine: Iterable[T | None]) -> list[tuple[T, list[int]]]:
    """Each object with the machines that have it. Identity is used, since comparing is slow."""
    groups: dict[int, tuple[T, list[int]]] = {}
    for machine, value in enumerate(by_machine):
        if value:
            groups.setdefault(id(value), (value, []))[1].append(machine)
    return list(groups.values())


def with_durations(operation: Operation, durations: Iterable[Number]) -> Operation:
    """With one new duration for each of its options."""
    pairs = zip(operation.options, durations, strict=True)
    return replace(operation, options=tuple(replace(each, duration=time) for each, time in pairs))
