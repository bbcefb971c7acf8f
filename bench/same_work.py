"""The processor time that this jsscore takes for a work budget, against an earlier one.

PYTHON is the interpreter of an environment in which the earlier one is installed. NAMES are as for
against_release.py. Both run at once on one core, so that they meet the same speed of the machine.
The ratio means most where they find the same front. Linux only.
"""

import json
import os
import subprocess
import sys
from statistics import median

import click

from common import print_machine, print_table
from jsscore.model.instance import arguments_of
from suites import Case, cases

# Uses only the public interface, so that any release can run it.
RUN = """
import json, sys, time, jsscore
arguments, options = json.loads(sys.stdin.read())
shop, began = jsscore.Instance(**arguments), time.thread_time()
values = jsscore.solve(shop, threads=1, **options).values.tolist()
print(json.dumps([time.thread_time() - began, values]))
"""


def ratio(python: str, case: Case, seed: int, evaluations: int) -> tuple[float, bool]:
    """Of the times, and whether the fronts are the same."""
    options = {"objectives": case.objectives, "seed": seed, "evaluations": evaluations}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    runs = [
        subprocess.Popen([each, "-c", RUN], text=True, **pipes) for each in (python, sys.executable)
    ]
    for run in runs:
        with run.stdin:
            json.dump([arguments_of(case.shop), options], run.stdin)
    (before, old), (now, new) = (json.load(run.stdout) for run in runs)
    return now / before, old == new


@click.command(help=__doc__)
@click.argument("python")
@click.argument("names", nargs=-1, required=True)
@click.option("--objectives", help="By default, as the shop has due dates or not.")
@click.option("--seeds", default=3)
@click.option("--evaluations", default=400_000)
def main(
    python: str, names: tuple[str, ...], objectives: str | None, seeds: int, evaluations: int
) -> None:
    print_machine()
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

    def row(case: Case) -> list[object]:
        runs = [ratio(python, case, seed + 1, evaluations) for seed in range(seeds)]
        ratios, same = zip(*runs, strict=True)
        return [case.shop.name, f"{median(ratios):.3f}", f"{sum(same)} of {seeds}"]

    print_table(["shop", "time, now over before", "same front"], map(row, cases(names, objectives)))


if __name__ == "__main__":
    main()
