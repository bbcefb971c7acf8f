"""Large shops: time to a first front, both ends against dispatching rules, and growth with size.

Give files, classic names or sizes such as 1000x100.
"""

import math
import resource
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from time import perf_counter
from typing import Any

import click
import numpy as np

import jsscore
from common import print_machine, print_table, random_shop, shop_named
from jsscore.core.anneals.chain import Task
from jsscore.core.anneals.critical_path import anneal_critical_path
from jsscore.core.anneals.lagrangian import anneal_lagrangian
from jsscore.core.anneals.neighbourhood import anneal_neighbourhood
from jsscore.core.anneals.priorities import anneal_priorities
from jsscore.model.objectives import DEFAULT_OBJECTIVES
from jsscore.search.fast.grid import Grid
from jsscore.search.fast.parameters import Parameters
from jsscore.search.fast.scalarisations import Scalarisation
from jsscore.search.problem import Problem
from jsscore.search.simd import AVAILABLE

GIVEN = Parameters()


def quality(name: str, limits: tuple[float, ...]) -> list[object]:
    shop = shop_named(name)
    problem = Problem(shop, DEFAULT_OBJECTIVES)
    rules = [problem.schedule(problem.by_rule(rule)).values for rule in ("spt", "lpt", "mwkr")]
    best_rule = np.min(rules, axis=0)
    cells, overruns, fronts_at = [], [], []

    def note_first_front(progress: jsscore.Progress) -> None:
        if len(progress.values):
            fronts_at.append(perf_counter())

    for limit in limits:
        fronts_at.clear()
        began = perf_counter()
        result = jsscore.solve(shop, time_limit=limit, seed=1, threads=2, callback=note_first_front)
        overruns.append((perf_counter() - began) / limit - 1)
        span, flow = result.values.min(axis=0) / best_rule
        bound = " (bound)" if result.front[0].makespan == problem.makespan_bound else ""
        cells.append(f"{span:.3f}{bound}, {flow:.3f}")
    overrun = ", ".join(f"{share:.1%}" for share in overruns)
    return [shop.name, f"{shop.n_operations:,}", f"{fronts_at[0] - began:.2f}", *cells, overrun]


def growth(jobs: int, machines: int) -> list[object]:
    """To be run in a process of its own, so that the peak memory is this size's."""
    shop = random_shop(jobs, machines)
    jsscore.solve(shop, time_limit=3, seed=1, threads=2)
    mebibytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    problem, simd = Problem(shop, DEFAULT_OBJECTIVES), len(AVAILABLE) - 1
    start, steps = problem.by_rule("spt"), 20_000_000 // shop.n_operations
    both, moves = Scalarisation(0.2, 0.8 / jobs), GIVEN.neighbourhood.moves
    cell = problem.flat.mean_duration / GIVEN.lagrangian.cells_a_duration
    grid = Grid(Scalarisation(0, 1), cell, problem.point(start).first, kept=0)
    rule = (0.25, 0, 25), [0.5] * jobs, 0

    def microseconds(anneal: Callable[..., Any], evaluations: int, *arguments: object) -> float:
        began = perf_counter()
        found = anneal(Task(problem.shop, start, 1, 1, evaluations, [], bool), *arguments)
        outcome = found[0] if anneal is anneal_priorities else found
        return 1e6 * (perf_counter() - began) / outcome.evaluations

    times = [
        moves
        * microseconds(anneal_neighbourhood, steps * moves, GIVEN.neighbourhood, both, 2, 1, simd),
        microseconds(anneal_critical_path, steps, GIVEN.critical_path, 10, 0, math.inf),
        microseconds(anneal_lagrangian, steps // 50, GIVEN.lagrangian, both, grid, simd),
        microseconds(anneal_priorities, steps // 50, GIVEN.priorities, both, rule, 5, simd),
    ]
    return [
        shop.name,
        f"{shop.n_operations:,}",
        *(f"{time:,.0f}" for time in times),
        f"{mebibytes:.0f}",
    ]


@click.command(help=__doc__)
@click.argument("names", nargs=-1)
@click.option("--seconds", "limits", multiple=True, type=float, default=(1, 5, 20))
def main(names: tuple[str, ...], limits: tuple[float, ...]) -> None:
    print_machine()
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh:
        print_table(
            [
                "shop",
                "operations",
                "scored moves step, µs",
                "critical path step, µs",
                "3 Lagrangian rounds, µs",
                "16 rollouts, µs",
                "peak MiB",
            ],
            fresh.map(growth, (100, 316, 1000), (10, 32, 100)),
        )
    print_table(
        ["shop", "operations", "first front, s", *(f"{limit:g} s" for limit in limits), "overrun"],
        (quality(name, limits) for name in names or ("ta71", "1000x100")),
    )


if __name__ == "__main__":
    main()
