"""The benchmarks' shops by name, each perhaps with something added or taken away.

A name is a file, a classic instance, a size such as 100x20, a generated plant such as plant300, or
one of t2-ps01 to t2-ps10. Changes follow it after plus signs, as in la21+breaks.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from random import Random

import jsscore
from common import stored_points
from generated import plant, random_shop, with_setups
from jsscore import Instance
from jsscore.model.composition import jobs_of
from jsscore.model.entities import Operation
from jsscore.model.instance import flat_of, with_changes


def shop_named(name: str) -> Instance:
    base, *changes = [name] if Path(name).is_file() else name.split("+")
    shop = _base_shop(base)
    for change in changes:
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


def with_a_tick_of_waiting(shop: Instance) -> Instance:
    jobs = _routes(shop)
    jobs[0][0] = replace(jobs[0][0], wait=1)
    return with_changes(shop, jobs=jobs)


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
    "breaks": with_breaks,
    "alternatives": with_alternatives_alone,
}
TICKS = ("wait", "setup", "downtime", "replan")  # too small to move a front
