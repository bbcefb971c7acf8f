"""Replans with the defaults of `jsscore plan`: how calm they are, and how much they recover.

Give files, or names of generated plants such as plant200 and plant40+crew. Each seed has another
first plan, another moment and another operation that grows.
"""

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from random import Random
from statistics import median
from time import perf_counter
from typing import NamedTuple

import click
import numpy as np

import jsscore
from ablation import changed
from common import THREADS, print_machine, print_table
from jsscore import Instance, Result, Schedule
from jsscore.model.change_price import CHANGES, default_price
from jsscore.model.composition import jobs_of
from jsscore.model.dates import SECONDS
from jsscore.model.findings import chosen_point
from jsscore.model.instance import with_changes
from jsscore.model.schedule import arrays_of
from jsscore.planning.pricing import at_price
from jsscore.search.fast.parameters import tuned
from variants import shop_named

TARDINESS = "weighted_tardiness"
# The targets: the greatest share of changes after the growth, the least recovery after the
# breakdown, and the seconds of a replan of about 200 orders.
MOST_CHANGED, LEAST_RECOVERED, MOST_SECONDS = 0.05, 0.5, 2


class Outcome(NamedTuple):
    changed: float  # the share of the operations that have not begun
    unchanged: float  # the tardiness of the old plan in today's shop
    tardiness: float  # of the chosen point
    within_a_tenth: float  # the least of the points that change at most a tenth
    seconds: float

    def recovered(self, tardiness: float, free: float) -> float:
        """As a share of what a free replan recovers."""
        return (
            (self.unchanged - tardiness) / (self.unchanged - free) if free < self.unchanged else 1
        )


def minutes(shop: Instance, count: int) -> float:
    return count * 60 / SECONDS[shop.unit or "minute"]


def grown(shop: Instance, plan: Schedule, now: int, random: Random) -> Instance:
    """One of the next fifth of the operations takes ten minutes longer."""
    arrays, routes = arrays_of(plan), [list(job.operations) for job in jobs_of(shop)]
    coming = [op for op in arrays.order.tolist() if arrays.ends[op] > now * arrays.flat.time_scale]
    job, step = arrays.flat.place_of(random.choice(coming[: len(coming) // 5]))
    options = routes[job][step].options
    longer = (replace(each, duration=each.duration + minutes(shop, 10)) for each in options)
    routes[job][step] = replace(routes[job][step], options=tuple(longer))
    return with_changes(shop, jobs=routes)


def broken_down(shop: Instance, plan: Schedule, now: int) -> Instance:
    """The machine that is busy for most of its open time stops for a day."""
    arrays = arrays_of(plan)
    end, calendars = int(arrays.completions.max()), arrays.flat.calendar_of
    busy = np.bincount(arrays.machines, arrays.durations + arrays.setups, shop.n_machines)
    open_time = [calendars[m].open_until(end) if m in calendars else end for m in range(len(busy))]
    stop = {"machines": [(busy / open_time).argmax()], "closed": [(now, now + minutes(shop, 1440))]}
    return with_changes(shop, calendars=[*shop.calendars, stop])


def replanned(today: Instance, plan: Schedule, now: int, seed: int) -> Outcome:
    began = perf_counter()
    result = jsscore.replan(
        today, plan, now=now, objectives=(TARDINESS, CHANGES), seed=seed, threads=THREADS
    )
    tardiness, n_changed = chosen_point(at_price(result, default_price(result)), None).values
    seconds, coming = perf_counter() - began, int((~arrays_of(result.front[0]).flat.begun).sum())
    calm = result.values[result.values[:, 1] <= coming / 10, 0].min()
    return Outcome(n_changed / coming, result.warm_start[0].values[0], tardiness, calm, seconds)


def first_plan(shop: Instance, seed: int) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        return jsscore.plan(shop, folder, seed=seed, threads=THREADS)


class Trial(NamedTuple):
    growth: Outcome
    breakdown: Outcome
    without_overtaking: Outcome  # the same, searched without that kind of anneal
    free: float  # the tardiness of a replan for that alone, after the breakdown


def trial(shop: Instance, seed: int) -> Trial:
    plan, random = first_plan(shop, seed).front[0], Random(seed)
    starts = sorted(start for route in plan.starts for start in route)
    now = int(starts[int(len(starts) * random.uniform(0.1, 0.3))])
    growth = replanned(grown(shop, plan, now, random), plan, now, seed)
    breakdown = replanned(today := broken_down(shop, plan, now), plan, now, seed)
    with tuned(changed("no overtaking")):
        without = replanned(today, plan, now, seed)
    free = jsscore.replan(today, plan, now=now, objectives=TARDINESS, seed=seed, threads=THREADS)
    return Trial(growth, breakdown, without, free.front[0].values[0])


def row(name: str, seeds: int, missed: list[str]) -> list[object]:
    """Medians over the seeds, with the worst in brackets."""
    shop = jsscore.read(name) if Path(name).exists() else shop_named(name)
    growths, breakdowns, withouts, frees = zip(
        *(trial(shop, seed + 1) for seed in range(seeds)), strict=True
    )
    moved, seconds = [each.changed for each in growths], [e.seconds for e in growths + breakdowns]
    recovered = [e.recovered(e.tardiness, free) for e, free in zip(breakdowns, frees, strict=True)]
    is_slow = 150 <= shop.n_jobs <= 250 and median(seconds) > MOST_SECONDS
    missed += [name] * (max(moved) > MOST_CHANGED or min(recovered) < LEAST_RECOVERED or is_slow)

    def cell(values: list[float], worst: Callable[[list[float]], float]) -> str:
        return f"{median(values):.0%} ({worst(values):.0%})"

    def by_a_tenth(outcomes: tuple[Outcome, ...]) -> str:
        pairs = zip(outcomes, frees, strict=True)
        return cell([each.recovered(each.within_a_tenth, free) for each, free in pairs], min)

    return [
        Path(name).name,
        f"{shop.n_operations:,}",
        cell(moved, max),
        cell(recovered, min),
        cell([each.changed for each in breakdowns], max),
        by_a_tenth(breakdowns),
        by_a_tenth(withouts),
        f"{median(seconds):.1f} ({max(seconds):.1f})",
    ]


@click.command(help=__doc__)
@click.argument("names", nargs=-1, required=True)
@click.option("--seeds", default=5)
def main(names: tuple[str, ...], seeds: int) -> None:
    print_machine()
    header = ["shop", "operations", "growth: changed", "breakdown: recovered", "and changed"]
    missed: list[str] = []
    print_table(
        [*header, "recovered by a tenth", "without overtaking", "seconds"],
        (row(name, seeds, missed) for name in names),
    )
    if missed:
        raise click.ClickException(f"a target is missed on {', '.join(missed)}")


if __name__ == "__main__":
    main()
