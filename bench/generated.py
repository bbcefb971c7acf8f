"""Generated shops: random textbook ones, plants with every feature, and the set-up benchmark."""

from random import Random
from typing import Any

import numpy as np

import jsscore
from jsscore import Instance

DAY, WEEK = 1440, 10080  # in minutes
SHIFTS = ([(360, 1320)], [(360, 720), (750, 1260)], [(420, 960)])
# Brucker and Thiele's t2-ps01 to t2-ps10, as of 2007, from Laborie's table.
SETUP_BEST_KNOWN = (798, 784, 749, 730, 691, 1009, 970, 966, 1060, 1018)


def random_shop(jobs: int, machines: int, seed: int = 1) -> Instance:
    """As Taillard's: every job visits every machine once, for 1 to 99."""
    rng = np.random.default_rng(seed)
    routes = [
        zip(
            rng.permutation(machines).tolist(), rng.integers(1, 100, machines).tolist(), strict=True
        )
        for _ in range(jobs)
    ]
    return Instance(routes, name=f"{jobs}x{machines}")


def plant(orders: int, seed: int = 1, centres: int | None = None) -> Instance:
    """Work centres of one to three machines of unequal speed, some with set-ups or shifts."""
    random = Random(seed)
    sizes = [random.choice((1, 2, 2, 3)) for _ in range(centres or 2 + round(orders**0.5 * 0.65))]
    machines = iter(range(sum(sizes)))
    groups = [{next(machines): random.uniform(0.8, 1.3) for _ in range(size)} for size in sizes]
    families = [f"F{number}" for number in range(random.randint(4, 9))]
    jobs = [_order(random, groups, random.choice(families)) for _ in range(orders)]
    days = 2 + sum(op["options"][0][1] for job in jobs for op in job) / sum(sizes) / DAY * 1.6
    release = [DAY * int(days * random.random() / 3) * (random.random() < 0.4) for _ in jobs]
    return Instance(
        jobs,
        name=f"plant{orders}",
        machine_names=[f"M{machine + 1}" for machine in range(sum(sizes))],
        release_dates=release,
        due_dates=[date + DAY * int(days * random.random()) + 1020 for date in release],
        weights=[random.choice((1, 1, 2, 4)) for _ in jobs],
        after=[[job - 2, job - 1] if job % 10 == 9 else [] for job in range(orders)],
        setups=[_setups(random, group, families) for group in groups if random.random() < 0.6],
        calendars=[each for group in groups for each in _calendars(random, group, days)],
        origin="2027-01-04",
        unit="minute",
    )


def _order(random: Random, groups: list[dict[int, float]], family: str) -> list[dict[str, Any]]:
    lot, route = random.uniform(0.5, 2), []
    for group in random.choices(groups, k=random.randint(3, 8)):
        work = lot * random.uniform(20, 120)
        options = [(machine, round(work * slowness)) for machine, slowness in group.items()]
        route.append(
            {"options": options, "family": family, "wait": random.choice((0, 0, 0, 30, 240))}
        )
    return route


def _setups(random: Random, group: dict[int, float], families: list[str]) -> dict[str, Any]:
    changes = [(one, other) for one in (None, *families) for other in families if one != other]
    times = [(*change, random.choice((10, 20, 45, 90))) for change in changes]
    return {"machines": list(group), "times": times}


def _calendars(random: Random, group: dict[int, float], days: float) -> list[dict[str, Any]]:
    hours = {}
    if random.random() < 0.55:
        shift = random.choices(SHIFTS, (3, 2, 0.5))[0]
        week = [(day * DAY + begin, day * DAY + end) for day in range(5) for begin, end in shift]
        hours = {"open": week, "period": WEEK, "pausing": len(shift) > 1 or random.random() < 0.6}
    stops = {machine: random.randrange(int(days * DAY)) for machine in group}
    return [{"machines": [each], "closed": [(at, at + 240)], **hours} for each, at in stops.items()]


def with_setups(number: int) -> Instance:
    """t2-ps01 to t2-ps10, which are la01 to la10 with five families."""
    jobs = [
        [{"options": [option], "family": str(job % 5)} for option in route]
        for job, route in enumerate(jsscore.load(f"la{number:02}").jobs)
    ]
    first = [(None, str(to), 10 * (to + 1)) for to in range(5)]
    later = [(str(one), str(to), 10 * ((to - one) % 5)) for one in range(5) for to in range(5)]
    return Instance(jobs, name=f"t2-ps{number:02}", setups=[{"times": first + later}])
