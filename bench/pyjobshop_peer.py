"""PyJobShop, at its defaults on CP-SAT, on shops with alternatives and set-ups."""

from itertools import pairwise, product

from pyjobshop import Model

from jsscore import Instance
from jsscore.model.composition import jobs_of
from jsscore.model.instance import flat_of


def least_makespan(shop: Instance, seconds: float, threads: int) -> float:
    """Infinite if it finds no schedule."""
    if set(flat_of(shop).features) - {"alternative machines", "set-up times"}:
        raise ValueError("this model has no calendars, waits or assembly")
    model = Model()
    machines = [model.add_machine() for _ in shop.machine_names]
    queues: list[list[tuple[object, str | None]]] = [[] for _ in machines]
    for order in jobs_of(shop):
        job = model.add_job()
        tasks = [model.add_task(job) for _ in order.operations]
        for task, operation in zip(tasks, order.operations, strict=True):
            for option in operation.options:
                model.add_mode(task, machines[option.machine], option.duration)
                queues[option.machine].append((task, operation.family))
        for task, following in pairwise(tasks):
            model.add_end_before_start(task, following)
    for machine, times in flat_of(shop).setups_on.items():
        # It has no set-up before a machine's first task, so one of no length goes ahead.
        opening = model.add_task(latest_start=0)
        model.add_mode(opening, machines[machine], 0)
        queue = [(opening, None), *queues[machine]]
        for (one, before), (other, after) in product(queue, queue):
            time = 1 if after is None else times.get((before, after), 0)
            if one is not other and time:
                model.add_setup_time(machines[machine], one, other, time)
    return model.solve(time_limit=seconds, display=False, num_workers=threads).objective
