"""The yardstick: the fast and the published method, CP-SAT and NSGA-II on one machine."""

import json
from collections.abc import Callable
from functools import partial

import click
import moocore
import numpy as np
from matplotlib.figure import Figure

import jsscore
import peers
from common import (
    BENCHMARK_SET,
    RESULTS,
    THREADS,
    Totals,
    gap,
    improve_stored_front,
    print_machine,
    print_table,
    stored_front,
    totals,
)
from jsscore.model.pareto import non_dominated
from variants import shop_named

QUICK_SET = ("ft10", "ft20", "la21", "la26", "ta01", "ta21")


def ours(
    method: str, shop: jsscore.Instance, seconds: float, seed: int, threads: int
) -> peers.Found:
    result = jsscore.solve(shop, method=method, time_limit=seconds, seed=seed, threads=threads)
    if shop.name in BENCHMARK_SET:
        improve_stored_front(result)
    return [(result.seconds, *point) for point in totals(result)]


SOLVERS: dict[str, Callable[[jsscore.Instance, float, int, int], peers.Found]] = {
    "fast": partial(ours, "fast"),
    "paper": partial(ours, "paper"),
    "cp-sat": peers.cp_sat,
    "nsga2": peers.nsga2,
}
# Solver, seconds and seeds. Every budget is a run of its own, since solvers plan their time.
FULL = ("fast:0.1:5", "fast:1:5", "fast:10:3", "paper:0.1:3", "paper:1:3", "paper:10:3",
        "cp-sat:1:3", "cp-sat:10:3", "cp-sat:60:3", "nsga2:1:3", "nsga2:10:3")  # fmt: skip
QUICK = ("fast:0.1:3", "fast:1:3", "paper:1:1", "cp-sat:1:1", "nsga2:1:1")
Column = tuple[str, float, int]


def front_of(name: str, solver: str, seconds: float, seed: int, reuse: bool) -> Totals:
    path = RESULTS / f"{solver}-{name}-{seconds:g}s-{seed}.json"
    if not (reuse and path.exists()):
        path.write_text(json.dumps(SOLVERS[solver](shop_named(name), seconds, seed, THREADS)))
    return non_dominated((makespan, flow) for _, makespan, flow in json.loads(path.read_text()))


def hypervolume(front: Totals, reference: Totals) -> float:
    """As a share of the reference's, both up to 10% beyond its worst values."""
    corner = 1.1 * np.max(reference, axis=0)
    whole = moocore.hypervolume(np.array(reference, float), ref=corner)
    return moocore.hypervolume(np.array(front, float), ref=corner) / whole if front else 0.0


def plot(mean_gaps: dict[Column, float], path: str) -> None:
    ax = Figure((6.5, 4), layout="constrained").add_subplot()
    for solver in SOLVERS:
        if points := [(key[1], value) for key, value in mean_gaps.items() if key[0] == solver]:
            ax.loglog(*zip(*points, strict=True), "o-", label=solver)
    ax.set(xlabel="seconds", ylabel="mean gap, %")
    ax.grid(alpha=0.3, which="both")
    ax.legend()
    ax.figure.savefig(path, dpi=110)


@click.command(help=__doc__)
@click.argument("names", nargs=-1)
@click.option("--quick", is_flag=True, help="About a minute, for daily tuning.")
@click.option("--run", "runs", multiple=True, metavar="SOLVER:SECONDS:SEEDS")
@click.option("--reuse", is_flag=True, help="Keep the runs already in bench/results.")
@click.option("--figure", default=str(RESULTS / "gap.png"))
def main(
    names: tuple[str, ...], quick: bool, runs: tuple[str, ...], reuse: bool, figure: str
) -> None:
    RESULTS.mkdir(exist_ok=True)
    print_machine()
    specs = (spec.split(":") for spec in runs or (QUICK if quick else FULL))
    columns = [(solver, float(seconds), int(seeds)) for solver, seconds, seeds in specs]
    names = names or (QUICK_SET if quick else tuple(BENCHMARK_SET))
    scores: dict[str, list[list[float]]] = {
        "median gap, %": [],
        "median hypervolume": [],
        "whole fronts": [],
    }
    for name in names:
        fronts = [
            [front_of(name, solver, seconds, seed, reuse) for seed in range(1, seeds + 1)]
            for solver, seconds, seeds in columns
        ]
        found = [point for column in fronts for front in column for point in front]
        best = non_dominated(stored_front(name) + found)
        gaps, volumes, wholes = scores.values()
        gaps.append([np.median([gap(front, best) for front in column]) for column in fronts])
        volumes.append([np.median([hypervolume(f, best) for f in column]) for column in fronts])
        wholes.append([column.count(best) / len(column) for column in fronts])
    headings = [f"{solver} {seconds:g} s" for solver, seconds, _ in columns]
    for title, table in scores.items():
        rows = [*zip(names, table, strict=True), ("mean", np.mean(table, axis=0))]
        print_table([title, *headings], ([name, *(f"{x:.2f}" for x in row)] for name, row in rows))
    plot(dict(zip(columns, np.mean(scores["median gap, %"], axis=0), strict=True)), figure)


if __name__ == "__main__":
    main()
