"""How the cost of each anneal's step, and a search's memory, grow with the shop."""

import math
import resource
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from time import perf_counter

import numpy as np

from common import print_machine, print_table, timed_solve
from generated import plant, random_shop
from jsscore.core.anneals.chain import Task
from jsscore.core.anneals.critical_path import anneal_critical_path
from jsscore.core.anneals.dispatching import anneal_dispatching
from jsscore.core.anneals.lagrangian import anneal_lagrangian
from jsscore.core.anneals.neighbourhood import anneal_neighbourhood
from jsscore.core.anneals.reinsertion import anneal_reinsertion
from jsscore.model.objectives import DEFAULT_OBJECTIVES
from jsscore.search.fast.grid import Grid
from jsscore.search.fast.parameters import Parameters
from jsscore.search.fast.rules import traits_of
from jsscore.search.fast.scalarisations import Scalarisation
from jsscore.search.problem import Problem
from jsscore.search.simd import AVAILABLE
from jsscore.search.warm_start import warm_sequences

STEPS = ("32 scored moves", "critical path", "Lagrangian", "reinsertion", "dispatching")


def row(is_plant: bool, times: int) -> list[object]:
    """To be run in a process of its own, so that the peak memory is this size's."""
    if is_plant:
        shop = plant(200 * times, centres=11 * times)
    else:
        shop = random_shop(round(100 * times**0.5), round(10 * times**0.5))
    result, first_front, _ = timed_solve(shop, DEFAULT_OBJECTIVES, 3, seed=1)
    mebibytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    problem, simd, usual = Problem(shop, DEFAULT_OBJECTIVES), len(AVAILABLE) - 1, Parameters()
    [start], steps = warm_sequences(problem, result.front[-1]), 4000 // times
    cost, temperature = Scalarisation(0.2, 0.8 / shop.n_jobs), 1 / times
    cell = problem.flat.mean_duration / usual.lagrangian.cells_a_duration
    grid = Grid(Scalarisation(0, 1), 0, cell, problem.point(start).first, fixed=0)
    rule = (*usual.dispatching.factors, *usual.dispatching.for_a_sum), np.zeros(shop.n_jobs)

    def microseconds(anneal: Callable[..., object], evaluations: int, *arguments: object) -> float:
        began = perf_counter()
        found = anneal(Task(problem.shop, start, 1, 1, evaluations, [], bool), *arguments)
        outcome = found[0] if anneal is anneal_dispatching else found
        return 1e6 * (perf_counter() - began) / outcome.evaluations

    moves = usual.neighbourhood, cost, temperature, temperature, simd
    each = [
        32 * microseconds(anneal_neighbourhood, 32 * steps, *moves),
        microseconds(anneal_critical_path, steps, usual.critical_path, 3, 0, math.inf),
        microseconds(anneal_lagrangian, steps // 10, usual.lagrangian, cost, grid, simd),
        microseconds(anneal_reinsertion, steps // 2, usual.reinsertion, cost, temperature, simd),
        microseconds(
            anneal_dispatching, steps // 4, usual.dispatching, cost, traits_of(problem), rule
        ),
    ]
    figures = *(f"{time:,.0f}" for time in each), f"{mebibytes:.0f}", f"{first_front:.2f}"
    return [shop.name, f"{shop.n_operations:,}", *figures]


def main() -> None:
    print_machine()
    sizes = [(is_plant, times) for is_plant in (False, True) for times in (1, 10, 100)]
    header = ["shop", "operations", *(f"{step}, µs" for step in STEPS)]
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh:
        rows = fresh.map(row, *zip(*sizes, strict=True))
        print_table([*header, "peak MiB", "first front, s"], rows)


if __name__ == "__main__":
    main()
