"""The benchmarks' shops by name, each perhaps with something added or taken away.

A name is a file, a classic instance, a size such as 100x20, a generated plant such as plant300, or
one of t2-ps01 to t2-ps10. Changes follow it after plus signs, as in la21+breaks,
ft10+operators4 or plant100+crew+setters.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from random import Random
from typing import Any

import crews
import jsscore
from common import stored_points
from generated import plant, random_shop, with_setups
from jsscore import Instance
from jsscore.model.composition import jobs_of
from jsscore.model.entities import Need, Operation, Option
from jsscore.model.instance import flat_of, with_changes


def shop_named(name: str) -> Instance:
    base, *changes = [name] if Path(name).is_file() else name.split("+")
    shop = _base_shop(base)
    for change in changes:
        if count := re.fullmatch(r"operators(\d+)", change):
            shop = crews.with_operators(shop, int(count[1]))
        else:
            shop = CHANGES[change](shop)
    return with_changes(shop, name="+".join([shop.name, *changes])) if changes else shop


def _base_shop(name: str) -> Instance:
    if Path(name).is_file():
        return jsscore.read(name)
    if size := re.fullmatch(r"(\d+)x(\d+)", name):
        return random_shop(*map(int, size.groups()))
    if name.startswith("plant"):
        return plant(int(name.removeprefix("plant")), seed=99)
    return with_setups(int(name[-2:])) if name.startswith("t2-ps") else jsscore.load(name)


def _routes(shop: Instance) -> list[list[Operation]]:
    return [list(job.operations) for job in jobs_of(shop)]


def _with_first_operation(shop: Instance, **changes: Any) -> Instance:
    jobs = _routes(shop)
    jobs[0][0] = replace(jobs[0][0], **changes)
    return with_changes(shop, jobs=jobs)


def with_a_tick_of_waiting(shop: Instance) -> Instance:
    return _with_first_operation(shop, wait=1)


def with_a_tick_of_overlap(shop: Instance) -> Instance:
    """Its head is all of the operation but a tick."""
    head = max(flat_of(shop).times(flat_of(shop).shortest[:1])[0] - 1, 1)
    return _with_first_operation(shop, overlap=(head, 1))


def with_a_cost(shop: Instance) -> Instance:
    first, *others = _routes(shop)[0][0].options
    return _with_first_operation(shop, options=(replace(first, cost=1), *others))


def with_a_late_operation(shop: Instance) -> Instance:
    """It is released when the operation before it could end at the earliest, and a tick."""
    jobs, flat = _routes(shop), flat_of(shop)
    jobs[0][1] = replace(jobs[0][1], release=flat.times(flat.shortest[:1])[0] + 1)
    return with_changes(shop, jobs=jobs)


def with_a_tick_of_a_branch(shop: Instance) -> Instance:
    """An operation of one tick, on a machine of its own, runs beside the first job's route."""
    jobs = _routes(shop)
    jobs[0].append(Operation((Option(shop.n_machines, 1),), after=()))
    return with_changes(shop, jobs=jobs, machine_names=[*shop.machine_names, "aside"])


def with_a_tool(shop: Instance) -> Instance:
    """The first job's first operation and the second job's last one share it, and rarely meet."""
    jobs, needs = _routes(shop), (Need((len(shop.resource_names),)),)
    for job, step in ((0, 0), (1, -1)):
        jobs[job][step] = replace(jobs[job][step], needs=jobs[job][step].needs + needs)
    return with_changes(shop, jobs=jobs, resource_names=[*shop.resource_names, "tool"])


def with_an_undated_job(shop: Instance) -> Instance:
    """Where no job has a due date, the others get one that they cannot miss."""
    dates = shop.due_dates or [flat_of(shop).horizon] * shop.n_jobs
    return with_changes(shop, due_dates=[None, *dates[1:]])


def with_a_tick_of_setup(shop: Instance) -> Instance:
    jobs = _routes(shop)
    jobs[0] = [replace(operation, family="odd") for operation in jobs[0]]
    return with_changes(shop, jobs=jobs, setups=[{"machines": [0], "times": [["", "odd", 1]]}])


def with_a_tick_of_downtime(shop: Instance) -> Instance:
    """After about half of a machine's mean load."""
    middle = int(flat_of(shop).work.sum()) // (2 * shop.n_machines)
    return with_changes(shop, calendars=[{"machines": [0], "closed": [[middle, middle + 1]]}])


def replanned_at_one(shop: Instance) -> Instance:
    """One operation has begun, and the rest must wait for time 1.

    It is the one that most plans of the stored front begin with, so that they stay a fair
    reference. Any other would rule out some of them, and the gap would measure that.
    """
    plans = [point["starts"] for point in stored_points(shop.name)]
    job = max(range(shop.n_jobs), key=lambda each: sum(not starts[each][0] for starts in plans))
    machine = _routes(shop)[job][0].options[0].machine
    return with_changes(shop, now=1, kept=[(job, 0, machine, 0)])


def with_breaks(shop: Instance) -> Instance:
    """Every machine has breaks of its own, for about an eighth of the time, and on one in four work
    may not pause. Waits and set-ups are up to a fifth of the mean duration."""
    random, flat = Random(f"{shop.name} 1"), flat_of(shop)
    families, short = "abcd", max(round(flat.mean_duration / 5), 1)
    jobs = [
        [replace(each, family=families[job % 4], wait=random.randint(0, short)) for each in route]
        for job, route in enumerate(_routes(shop))
    ]
    setups, calendars = [], []
    for machine in range(shop.n_machines):
        times = [[a, b, random.randint(1, short)] for a in families for b in families if a != b]
        setups.append({"machines": [machine], "times": times})
        length = max(round(flat.mean_duration * random.uniform(4, 10)), int(flat.duration.max()))
        period = length + round(length * random.uniform(0.08, 0.2))
        start = random.randrange(period)
        hours = {"open": [[start, start + length]], "period": period}
        calendars.append({"machines": [machine], "pausing": machine % 4 != 3, **hours})
    return with_changes(shop, jobs=jobs, setups=setups, calendars=calendars)


def with_alternatives_alone(shop: Instance) -> Instance:
    """The machines now never close, so the dates come closer for orders to be late still."""
    return Instance(
        [[Operation(operation.options) for operation in route] for route in _routes(shop)],
        name=shop.name,
        release_dates=[date // 2 for date in shop.release_dates],
        due_dates=[date // 3 for date in shop.due_dates],
        weights=shop.weights,
    )


CHANGES: dict[str, Callable[[Instance], Instance]] = {
    "wait": with_a_tick_of_waiting,
    "setup": with_a_tick_of_setup,
    "downtime": with_a_tick_of_downtime,
    "replan": replanned_at_one,
    "tool": with_a_tool,
    "ample": crews.with_an_ample_crew,
    "overlap": with_a_tick_of_overlap,
    "branch": with_a_tick_of_a_branch,
    "release": with_a_late_operation,
    "cost": with_a_cost,
    "undated": with_an_undated_job,
    "crew": crews.with_a_crew,
    "skills": crews.with_named_workers,
    "setters": crews.with_setters,
    "breaks": with_breaks,
    "alternatives": with_alternatives_alone,
}
# These are too small to move a front.
TICKS = ("wait", "setup", "downtime", "replan")
TICKS_OF_FORMAT_3 = ("tool", "ample", "overlap", "branch", "release", "cost", "undated")
