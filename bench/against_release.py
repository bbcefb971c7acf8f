"""This jsscore beside an earlier one, taking turns.

PYTHON is the interpreter of an environment in which the earlier one is installed. To compare times,
keep both on one core: taskset -c 0 python bench/against_release.py PYTHON
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import geometric_mean, mean, stdev
from typing import Any, Protocol

import click

from common import BENCHMARK_SET, gap, print_machine, print_table, stored_front

# Uses only the public interface, so that any release can run it.
SERVE = """
import json, sys, jsscore
for line in sys.stdin:
    name, options = json.loads(line)
    result = jsscore.solve(jsscore.load(name).with_due_factor(1.3), **options)
    front = [(each.makespan, sum(each.completions), each.starts) for each in result.front]
    print(json.dumps([result.seconds, front]), flush=True)
"""
PAIRS = (
    "makespan,mean_flow_time",
    "weighted_tardiness,makespan",
    "mean_flow_time,max_tardiness",
    "tardy_jobs,weighted_flow_time",
    "mean_tardiness,mean_earliness",
)
WORK = {
    "fast, ft10": ("ft10", {"evaluations": 3_000_000}),
    "fast, ta21": ("ta21", {"evaluations": 1_500_000}),
    "fast, ta71": ("ta71", {"evaluations": 200_000}),
    "paper": ("ft10", {"method": "paper", "evaluations": 1_000_000}),
    "paper, Python": ("ft06", {"method": "paper", "backend": "python"}),
    "exact": ("ft06", {"method": "exact", "evaluations": 1000}),
}


class Solver(Protocol):
    def __call__(self, name: str, **options: Any) -> tuple[float, list[Any]]: ...


@contextmanager
def solver_in(python: str) -> Iterator[Solver]:
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([python, "-c", SERVE], text=True, **pipes) as process:

        def solve(name: str, **options: Any) -> tuple[float, list[Any]]:
            print(json.dumps([name, options]), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        yield solve


def same_work(old: Solver, new: Solver, seeds: int) -> Iterator[list[object]]:
    for title, (name, options) in WORK.items():
        pairs = PAIRS[:-1] if options.get("method") == "exact" else PAIRS
        runs = [
            [solve(name, objectives=pair, seed=seed, threads=1, **options) for solve in (old, new)]
            for pair in pairs
            for seed in range(1, seeds + 1)
        ]
        same = sum(before[1] == now[1] for before, now in runs)
        ratio = geometric_mean(now[0] / before[0] for before, now in runs)
        yield [title, f"{same} of {len(runs)}", f"{ratio:.2f}"]


def same_time(old: Solver, new: Solver, seeds: int, seconds: float) -> list[object]:
    def gap_of(solve: Solver, name: str, seed: int) -> float:
        _, front = solve(name, seed=seed, threads=2, time_limit=seconds)
        return gap([point[:2] for point in front], stored_front(name))

    runs = [
        (gap_of(old, name, seed), gap_of(new, name, seed))
        for name in BENCHMARK_SET
        for seed in range(1, seeds + 1)
    ]
    error = stdev(now - before for before, now in runs) / len(runs) ** 0.5
    return [seconds, *(f"{mean(side):.3f}" for side in zip(*runs, strict=True)), f"{error:.3f}"]


@click.command(help=__doc__)
@click.argument("python")
@click.option("--seeds", default=2)
@click.option("--seconds", "limits", multiple=True, type=float, help="Compare fronts in this time.")
def main(python: str, seeds: int, limits: tuple[float, ...]) -> None:
    print_machine()
    with solver_in(python) as old, solver_in(sys.executable) as new:
        if limits:
            header = ["seconds", "mean gap before, %", "now, %", "standard error of the change"]
            print_table(header, (same_time(old, new, seeds, seconds) for seconds in limits))
        else:
            header = ["work", "runs with the same schedules", "time now over time before"]
            print_table(header, same_work(old, new, seeds))


if __name__ == "__main__":
    main()
