"""What limits the use of many cores: the GIL, and what each anneal waits for.

Give files, classic names or sizes such as 100x20.
"""

import heapq
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from time import thread_time
from typing import Any
from unittest.mock import patch

import click

import jsscore
from common import THREADS, print_machine, print_table
from jsscore.search import pipeline
from jsscore.search.fast import budget as budgets
from variants import shop_named

MANY = 16
RATE = 250  # samples a second
SEARCH = """
import sys, jsscore, threads, variants
name, seconds, count = sys.argv[1:]
with threads.planned_as_for(int(count)):
    jsscore.solve(variants.shop_named(name), time_limit=float(seconds), seed=1, threads=1)
"""


@dataclass
class Anneal:
    after: int  # so many of the first anneals had to end before it could be planned
    serial: float = 0  # seconds of planning and merging, which only one thread does at a time
    parallel: float = 0


def planned_as_for(times_the_threads: float) -> AbstractContextManager[float]:
    return patch.object(
        budgets, "SHORTEST_PER_THREAD", times_the_threads * budgets.SHORTEST_PER_THREAD
    )


def recorded(shop: jsscore.Instance, **budget: Any) -> tuple[list[Anneal], int]:
    """And the number of evaluations."""
    anneals: list[Anneal] = []

    def timed(anneal: Anneal, part: str, call: Callable[..., Any], *arguments: object) -> Any:
        began, value = thread_time(), call(*arguments)
        setattr(anneal, part, getattr(anneal, part) + thread_time() - began)
        return value

    def watched(plan: pipeline.Plan, lag: int, in_order: bool) -> pipeline.Plan:
        waits_for = 0
        while True:
            anneal = Anneal(max(waits_for, (len(anneals) + 1 - lag) * in_order))
            if (ticket := timed(anneal, "serial", next, plan, False)) is False:
                return
            if ticket is None:
                waits_for = len(anneals)
                yield None
                continue
            anneals.append(anneal)
            yield pipeline.Ticket(
                partial(timed, anneal, "parallel", ticket.work),
                partial(timed, anneal, "serial", ticket.merge),
            )

    def execute(plan: pipeline.Plan, run: Any, lag: int, *, in_order: bool) -> None:
        pipeline.execute(watched(plan, lag, in_order), run, lag, in_order=in_order)

    with patch("jsscore.search.fast.phases.execute", execute):
        return anneals, jsscore.solve(shop, seed=1, threads=THREADS, **budget).evaluations


def busy_threads(anneals: list[Anneal]) -> float:
    """On average until the last anneal begins, if each takes the first of MANY that is free."""
    free, all_ended_by, now = [0.0] * MANY, [0.0], 0.0
    for anneal in anneals:
        now = max(now, free[0], all_ended_by[anneal.after]) + anneal.serial
        heapq.heapreplace(free, now + anneal.parallel)
        all_ended_by.append(max(all_ended_by[-1], now + anneal.parallel))
    work = sum(anneal.serial + anneal.parallel for anneal in anneals)
    return (work - sum(max(end - now, 0) for end in free)) / now


def gil_share(name: str, seconds: float, threads: int) -> float:
    """Sampled on one thread, which does the work of so many."""
    with tempfile.TemporaryDirectory() as folder:
        stacks = Path(folder, "stacks")
        spy = ["py-spy", "record", "--gil", f"--rate={RATE}", "--format=raw", f"--output={stacks}"]
        search = [sys.executable, "-c", SEARCH, name, str(seconds), str(threads)]
        subprocess.run([*spy, "--", *search], cwd=Path(__file__).parent, capture_output=True)
        lines = [line for line in stacks.read_text().splitlines() if "pipeline.py" in line]
    return sum(int(line.split()[-1]) for line in lines) / (RATE * seconds)


def row(name: str, seconds: float) -> list[object]:
    """Each run has the work of MANY threads for that long."""
    shop = shop_named(name)
    with planned_as_for(MANY / THREADS):
        timed, evaluations = recorded(shop, time_limit=seconds * MANY / THREADS)
    repeatable, _ = recorded(shop, evaluations=evaluations)
    busy = (f"{busy_threads(anneals):.1f}" for anneals in (timed, repeatable))
    held = (f"{gil_share(name, 8 * seconds, threads):.1%}" for threads in (THREADS, MANY))
    return [shop.name, *held, len(timed), *busy]


@click.command(help=__doc__)
@click.argument("names", nargs=-1)
@click.option("--seconds", default=1.0)
def main(names: tuple[str, ...], seconds: float) -> None:
    print_machine()
    held = f"GIL held, {THREADS} threads", f"{MANY} threads"
    header = ["shop", *held, "anneals", "busy threads, time limit", "and work budget"]
    print_table(header, (row(name, seconds) for name in names or ("ft10", "ta21", "100x20")))


if __name__ == "__main__":
    main()
