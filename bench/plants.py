"""Plants: both ends of makespan against weighted tardiness, and growth with size.

Give JSON files, or numbers of orders for generated plants. Without any, it measures the growth.
"""

import resource
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import median
from time import perf_counter
from typing import Any

import click
import numpy as np

import jsscore
from ablation import leaving_out
from common import THREADS, print_machine, print_table
from generated import plant
from jsscore.core.anneals.chain import Task
from jsscore.core.anneals.dispatching import anneal_dispatching
from jsscore.core.anneals.neighbourhood import anneal_neighbourhood
from jsscore.core.anneals.reinsertion import anneal_reinsertion
from jsscore.search.fast.defaults import TIMED
from jsscore.search.fast.traits import traits_of
from jsscore.search.problem import Problem
from jsscore.search.simd import AVAILABLE
from jsscore.search.warm_start import warm_sequences

OBJECTIVES = ("makespan", "weighted_tardiness")


def run(shop: jsscore.Instance, seconds: float, seed: int) -> tuple[jsscore.Result, float, float]:
    """And the time to the first front, and the share by which the whole call overran."""
    began, fronts_at = perf_counter(), []
    result = jsscore.solve(
        shop,
        objectives=OBJECTIVES,
        time_limit=seconds,
        seed=seed,
        threads=THREADS,
        callback=lambda progress: len(progress.values) and fronts_at.append(perf_counter()),
    )
    return result, fronts_at[0] - began, (perf_counter() - began) / seconds - 1


def quality(shop: jsscore.Instance, seconds: float, seeds: int) -> list[object]:
    results, firsts, overruns = zip(
        *(run(shop, seconds, seed + 1) for seed in range(seeds)), strict=True
    )
    ends = np.array([result.values.min(axis=0) for result in results]).T
    cells = [f"{median(each):,.0f} ({min(each):,.0f} to {max(each):,.0f})" for each in ends]
    return [
        shop.name,
        f"{shop.n_operations:,}",
        *cells,
        f"{max(firsts):.2f}",
        f"{max(overruns):.1%}",
    ]


def growth(times: int) -> list[object]:
    """To be run in a process of its own, so that the peak memory is this size's."""
    shop = plant(200 * times, centres=11 * times)
    result, first, overrun = run(shop, 3, 1)
    mebibytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    problem, simd = Problem(shop, OBJECTIVES), len(AVAILABLE) - 1
    [start] = warm_sequences(problem, result.front[-1])
    cost, given, steps = (0, 1 / shop.n_jobs, 0, 0, 0), TIMED.dispatching, 4000 // times
    rule = (*given.factors, *given.for_a_sum), [0] * shop.n_jobs, 0

    def microseconds(anneal: Callable[..., Any], evaluations: int, *arguments: object) -> float:
        began = perf_counter()
        anneal(Task(problem.shop, start, 1, 1, evaluations, [], bool), *arguments)
        return 1e6 * (perf_counter() - began) / evaluations

    moves, heat = TIMED.neighbourhood.moves, 1 / times
    each = [
        moves
        * microseconds(
            anneal_neighbourhood, steps * moves, TIMED.neighbourhood, cost, heat, heat, simd
        ),
        microseconds(anneal_reinsertion, steps // 2, TIMED.reinsertion, cost, heat, heat, simd),
        microseconds(anneal_dispatching, steps // 4, given, cost, traits_of(problem), rule, heat),
    ]
    figures = [
        *(f"{time:,.0f}" for time in each),
        f"{mebibytes:.0f}",
        f"{first:.2f}",
        f"{overrun:.1%}",
    ]
    return [f"{times}×", f"{shop.n_operations:,}", *figures]


@click.command(help=__doc__)
@click.argument("names", nargs=-1)
@click.option("--seconds", default=2.0)
@click.option("--seeds", default=5)
@click.option("--without", default="nothing", metavar="KIND", help="Leave out one kind of anneal.")
def main(names: tuple[str, ...], seconds: float, seeds: int, without: str) -> None:
    print_machine()
    shops = [plant(int(name), seed=99) if name.isdigit() else jsscore.read(name) for name in names]
    if shops:
        header = ["shop", "operations", "least makespan", "least weighted tardiness"]
        with leaving_out(without):
            print_table(
                [*header, "first front, s", "overrun"],
                (quality(shop, seconds, seeds) for shop in shops),
            )
        return
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh:
        steps = ["scored moves step, µs", "reinsertion, µs", "dispatching, µs"]
        header = ["size", "operations", *steps, "peak MiB", "first front, s", "overrun"]
        print_table(header, fresh.map(growth, (1, 10, 100)))


if __name__ == "__main__":
    main()
