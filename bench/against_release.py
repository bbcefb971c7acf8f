"""This jsscore beside an earlier one, taking turns.

PYTHON is the interpreter of an environment in which the earlier one is installed. NAMES are suites
of suites.py, such as ticks or breaks, or shops as variants.py names them.
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import click

from common import THREADS, print_machine
from jsscore.model.instance import arguments_of
from suites import Case, Front, Solver, as_front, cases, compare

# Uses only the public interface, so that any release can run it.
SERVE = """
import json, sys, jsscore
for line in sys.stdin:
    arguments, options = json.loads(line)
    result = jsscore.solve(jsscore.Instance(**arguments), **options)
    print(json.dumps(result.values.tolist()), flush=True)
"""


@contextmanager
def solver_in(python: str, path: str, seconds: float) -> Iterator[Solver]:
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    environment = os.environ | ({} if path == "widest" else {"JSSCORE_SIMD": path})
    with subprocess.Popen([python, "-c", SERVE], text=True, env=environment, **pipes) as process:

        def solve(case: Case, seed: int) -> Front:
            options = {"time_limit": seconds, "seed": seed, "threads": THREADS}
            request = [arguments_of(case.shop), options | {"objectives": case.objectives}]
            print(json.dumps(request), file=process.stdin, flush=True)
            return as_front(json.loads(process.stdout.readline()))

        yield solve


@click.command(help=__doc__)
@click.argument("python")
@click.argument("names", nargs=-1, required=True)
@click.option("--objectives", help="By default, as the shop has due dates or not.")
@click.option("--seeds", default=3)
@click.option("--seconds", default=1.0)
@click.option(
    "--factor", "factors", multiple=True, default=[1.0], help="Times as long for the earlier one."
)
@click.option("--path", "paths", multiple=True, default=["widest"], help="Or such as avx2.")
def main(
    python: str,
    names: tuple[str, ...],
    objectives: str | None,
    seeds: int,
    seconds: float,
    factors: tuple[float, ...],
    paths: tuple[str, ...],
) -> None:
    print_machine()
    sides = [*(("before", python, f * seconds) for f in factors), ("now", sys.executable, seconds)]
    with ExitStack() as running:
        solvers = {
            f"{side}, {limit:g} s, {path}": running.enter_context(solver_in(program, path, limit))
            for path in paths
            for side, program, limit in sides
        }
        compare(cases(names, objectives), solvers, seeds)


if __name__ == "__main__":
    main()
