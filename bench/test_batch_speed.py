"""Speed and memory targets of batches, with runs as short as the paper's."""

import sqlite3
import subprocess
import sys
from contextlib import closing

import numpy as np
import pytest

import jsscore
from jsscore.core.anneals.chain import Task
from jsscore.core.anneals.paper import anneal_each
from jsscore.model.objectives import DEFAULT_OBJECTIVES
from jsscore.model.settings import Settings
from jsscore.search.paper.temperatures import cooling_from
from jsscore.search.problem import Problem

LA02, RUNS = jsscore.load("la02"), 3000
# About a millisecond a run here, and then the paper's own setting.
each_length = pytest.mark.parametrize("beta", [0.003, 0.001])


def batch(folder, threads, seed, beta):
    store = folder / f"{threads}-{seed}"
    jsscore.batch(LA02, runs=RUNS, store=store, threads=threads, method="paper", beta=beta)


@each_length
def test_a_batch_keeps_most_of_the_bare_loops_rate(speed_up, tmp_path, beta):
    problem = Problem(LA02, DEFAULT_OBJECTIVES)
    cooling = cooling_from(Settings(method="paper", beta=beta), 84.11)

    def run(kind, seed):
        if kind == "batch":
            return batch(tmp_path, 1, seed, beta)
        for seeds in np.arange(RUNS).reshape(-1, 40).tolist():
            starts = [problem.by_rule("lpt")] * len(seeds)
            for side in (1, 0):
                annealed = anneal_each(
                    (
                        Task(problem.shop, start, each, 1 - side, 2**62, [], bool),
                        side,
                        cooling,
                        0,
                        0,
                    )
                    for each, start in zip(seeds, starts, strict=True)
                )
                starts = [outcome.best.sequence for outcome, _ in annealed]
        return None

    assert speed_up(run, "bare", "batch") >= 0.8


@each_length
def test_two_workers_against_one(speed_up, tmp_path, beta):
    assert speed_up(lambda threads, seed: batch(tmp_path, threads, seed, beta), 1, 2) >= 1.7


MEASURE = """
import resource, sys, jsscore
end = jsscore.batch(
    jsscore.load("la02"), runs=int(sys.argv[1]), store=sys.argv[2], method="paper", beta=0.006
)
print(end.seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
"""


def test_memory_and_cost_per_run_stay_flat(tmp_path):
    """Cost is wall time over time spent searching, which a change of machine speed leaves alone."""

    def measure(runs):
        store = tmp_path / str(runs)
        line = subprocess.check_output([sys.executable, "-c", MEASURE, str(runs), store])
        seconds, mebibytes = map(float, line.split())
        with closing(sqlite3.connect(store)) as connection:
            (searching,) = connection.execute("SELECT sum(seconds) FROM runs").fetchone()
        each = f"{1000 * seconds / runs:.2f} ms and {store.stat().st_size / runs:.0f} B each"
        print(f"\n{runs:,} runs: {each}, cost {seconds / searching:.3f}, {mebibytes:.1f} MiB")
        return seconds / searching, mebibytes

    few, many = measure(10_000), measure(100_000)
    assert many[0] <= 1.1 * few[0]
    assert many[1] <= 1.1 * few[1]
