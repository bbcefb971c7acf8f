"""Workers for the benchmarks' shops."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random

from generated import DAY, WEEK
from jsscore import Calendar, Instance
from jsscore.model.composition import instance_of, jobs_of, machines_of, resources_of
from jsscore.model.entities import Need, Operation, Resource
from jsscore.model.instance import flat_of


def _on_weekdays(begin: int, end: int) -> Calendar:
    return Calendar(open=[(day * DAY + begin, day * DAY + end) for day in range(5)], period=WEEK)


EARLY, LATE, BOTH = _on_weekdays(360, 840), _on_weekdays(840, 1320), _on_weekdays(360, 1320)


def with_operators(shop: Instance, count: int) -> Instance:
    """Every operation needs one of so many like operators."""
    return _with_like_workers(shop, [Resource(f"operator {each + 1}") for each in range(count)])


def with_an_ample_crew(shop: Instance) -> Instance:
    """It has an operator for each machine, and so is never short."""
    return with_operators(shop, shop.n_machines)


def with_a_crew(shop: Instance) -> Instance:
    """For two thirds of a plant's machines on the early shift, and half of them on the late one."""
    early, late = round(2 * shop.n_machines / 3), shop.n_machines // 2
    crew = [Resource(f"crew {each + 1}", BOTH if each < late else EARLY) for each in range(early)]
    return _with_like_workers(shop, crew)


def with_named_workers(shop: Instance) -> Instance:
    """As many as a plant has machines. Each has one shift and can run about four machines."""
    random, count, first = Random(f"{shop.name} 1"), shop.n_machines, len(shop.resource_names)
    workers = [Resource(f"worker {each + 1}", (EARLY, LATE)[each % 2]) for each in range(count)]
    # Two neighbours in the list give each machine someone on either shift.
    skilled = [
        {machine, (machine + 1) % count, *random.sample(range(count), 2)}
        for machine in range(count)
    ]
    needs = {at: Need(tuple(first + worker for worker in own)) for at, own in enumerate(skilled)}
    return _with_workers(shop, workers, lambda operation: _by_machine(operation, needs))


def with_setters(shop: Instance) -> Instance:
    """One for each five of a plant's machines with set-ups, and needed only for those."""
    machines, first = flat_of(shop).setups_on, len(shop.resource_names)
    setters = [Resource(f"setter {each + 1}", BOTH) for each in range(1 + len(machines) // 5)]
    needs = dict.fromkeys(machines, Need(tuple(range(first, first + len(setters))), 0))
    return _with_workers(shop, setters, lambda operation: _by_machine(operation, needs))


def _with_like_workers(shop: Instance, workers: Sequence[Resource]) -> Instance:
    first = len(shop.resource_names)
    need = Need(tuple(range(first, first + len(workers))))
    return _with_workers(shop, workers, lambda each: replace(each, needs=(*each.needs, need)))


def _by_machine(operation: Operation, needs: dict[int, Need]) -> Operation:
    options = (
        replace(each, needs=(*each.needs, needs[each.machine])) if each.machine in needs else each
        for each in operation.options
    )
    return replace(operation, options=tuple(options))


def _with_workers(
    shop: Instance, workers: Sequence[Resource], staffed: Callable[[Operation], Operation]
) -> Instance:
    jobs = [replace(job, operations=tuple(map(staffed, job.operations))) for job in jobs_of(shop)]
    others = {"name": shop.name, "origin": shop.origin, "unit": shop.unit}
    return instance_of(jobs, machines_of(shop), [*resources_of(shop), *workers], **others)
