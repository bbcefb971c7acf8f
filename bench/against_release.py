"""This jsscore beside an earlier one that gets more time, taking turns.

PYTHON is the interpreter of an environment in which the earlier one is installed. NAMES are files,
classic instances or sizes such as 100x20. The reference is the stored front, if there is one,
together with all that these runs find.
"""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain

import click
import numpy as np

import jsscore
from common import BENCHMARK_SET, Totals, gap, print_machine, print_table, shop_named, stored_front
from jsscore.model.pareto import non_dominated

# Uses only the public interface, so that any release can run it.
SERVE = """
import json, sys, jsscore
for line in sys.stdin:
    jobs, seconds, seed = json.loads(line)
    result = jsscore.solve(jsscore.Instance(jobs), time_limit=seconds, seed=seed, threads=2)
    print(json.dumps([(each.makespan, sum(each.completions)) for each in result.front]), flush=True)
"""
Solver = Callable[[jsscore.Instance, int], Totals]


@contextmanager
def solver_in(python: str, path: str, seconds: float) -> Iterator[Solver]:
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    environment = os.environ | ({} if path == "widest" else {"JSSCORE_SIMD": path})
    with subprocess.Popen([python, "-c", SERVE], text=True, env=environment, **pipes) as process:

        def solve(shop: jsscore.Instance, seed: int) -> Totals:
            print(json.dumps([shop.jobs, seconds, seed]), file=process.stdin, flush=True)
            return list(map(tuple, json.loads(process.stdout.readline())))

        yield solve


def gaps(name: str, solvers: list[Solver], seeds: int) -> list[list[float]]:
    """By seed and solver."""
    shop = shop_named(name)
    fronts = [[solve(shop, seed + 1) for solve in solvers] for seed in range(seeds)]
    reference = non_dominated(chain(stored_front(name), *chain(*fronts)))
    return [[gap(front, reference) for front in turn] for turn in fronts]


@click.command(help=__doc__)
@click.argument("python")
@click.argument("names", nargs=-1)
@click.option("--seeds", default=3)
@click.option("--seconds", default=1.0)
@click.option("--factor", default=3.0, help="How many times as long the earlier one gets.")
@click.option("--path", "paths", multiple=True, default=["widest"], help="Or such as avx2.")
def main(
    python: str,
    names: tuple[str, ...],
    seeds: int,
    seconds: float,
    factor: float,
    paths: tuple[str, ...],
) -> None:
    print_machine()
    sides = [("before", python, factor * seconds), ("now", sys.executable, seconds)]
    with ExitStack() as running:
        solvers = {
            f"{side}, {limit:g} s, {path}": running.enter_context(solver_in(program, path, limit))
            for path in paths
            for side, program, limit in sides
        }
        found = {name: gaps(name, list(solvers.values()), seeds) for name in names or BENCHMARK_SET}
    runs = np.array(list(found.values()))
    rows = dict(zip(found, runs.mean(axis=1), strict=True)) | {"mean": runs.mean(axis=(0, 1))}
    if seeds > 1:
        rows["its standard error"] = np.sqrt(runs.var(1, ddof=1).mean(0) / (seeds * len(found)))
    print_table(
        ["mean gap, %", *solvers],
        ([name, *(f"{x:.2f}" for x in row)] for name, row in rows.items()),
    )


if __name__ == "__main__":
    main()
