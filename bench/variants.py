"""Classic shops with something added, as the arguments of `Instance`."""

from random import Random
from typing import Any

import jsscore

Arguments = dict[str, Any]
TICKS = ("wait", "downtime", "set-up", "replan")


def with_one_tick(name: str, tick: str) -> Arguments:
    """The least that makes a shop other than plain. A replan is left to the caller."""
    shop = jsscore.load(name)
    jobs: list[list[Any]] = list(map(list, shop.jobs))
    if tick == "wait":
        jobs[0][0] = {"options": [jobs[0][0]], "wait": 1}
    if tick == "set-up":
        jobs[0] = [{"options": [option], "family": "odd"} for option in jobs[0]]
        return {"jobs": jobs, "setups": [{"machines": [0], "times": [["", "odd", 1]]}]}
    if tick == "downtime":
        middle = jsscore.instances()[name].best_known // 2
        return {"jobs": jobs, "calendars": [{"machines": [0], "closed": [[middle, middle + 1]]}]}
    return {"jobs": jobs}


def with_breaks(name: str, seed: int = 1) -> Arguments:
    """Every machine has breaks of its own, for about an eighth of the time, and on one in four work
    may not pause. Waits and set-ups are up to a fifth of the mean duration."""
    shop, random = jsscore.load(name), Random(f"{name} {seed}")
    durations = [duration for route in shop.jobs for _, duration in route]
    mean = sum(durations) / len(durations)
    families, short = "abcd", max(round(mean / 5), 1)
    jobs = [
        [
            {"options": [option], "family": families[job % 4], "wait": random.randint(0, short)}
            for option in route
        ]
        for job, route in enumerate(shop.jobs)
    ]
    setups, calendars = [], []
    for machine in range(shop.n_machines):
        times = [[a, b, random.randint(1, short)] for a in families for b in families if a != b]
        setups.append({"machines": [machine], "times": times})
        length = max(round(mean * random.uniform(4, 10)), max(durations))
        period = length + round(length * random.uniform(0.08, 0.2))
        start = random.randrange(period)
        hours = {"open": [[start, start + length]], "period": period}
        calendars.append({"machines": [machine], "pausing": machine % 4 != 3, **hours})
    return {"jobs": jobs, "setups": setups, "calendars": calendars}
