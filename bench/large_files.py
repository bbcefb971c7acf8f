"""Reading and writing large files, beside an earlier release.

PYTHON is the interpreter of an environment in which that is installed. Figures are medians.
"""

import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import click
import numpy as np

import jsscore
from common import print_machine, print_table
from generated import random_shop

# Only the public interface, so that any release can run it.
MEASURE = """
import resource, sys, time, jsscore
result = jsscore.Result.load(sys.argv[1]) if sys.argv[1].endswith("json") else None
began = time.perf_counter()
try:
    result.write(sys.argv[1] + ".out") if result else jsscore.read(sys.argv[1])
except jsscore.ReadError:
    pass
print(time.perf_counter() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
"""


def make(folder: Path) -> dict[str, Path]:
    rows, wide = folder / "rows.csv", folder / "wide.csv"
    durations = np.random.default_rng(1).integers(10, 1000, 10**6)
    with rows.open("w") as file:
        file.write("job,step,machine,duration\n")
        file.writelines(
            f"J{n // 20},{n % 20},M{n * 7 % 97},{time / 10}\n" for n, time in enumerate(durations)
        )
    wide.write_text("job,machine,duration" + ",x" * 3_000_000 + "\nA,M,1\n")
    files = {"read a million rows": rows, "refuse three million columns": wide}
    shop = random_shop(500, 20).with_due_factor(15)
    result = jsscore.solve(shop, objectives="mean_flow_time,mean_earliness", seed=1, time_limit=3)
    for points in (20, 120):
        path = folder / f"{points}.json"
        front = result.front[:points]
        replace(result, front=front).save(path)
        files[f"write 10,000 operations, {len(front)} points"] = path
    return files


def measure(python: str, path: Path) -> tuple[float, float]:
    line = subprocess.check_output([python, "-W", "ignore", "-c", MEASURE, path])
    seconds, mebibytes = map(float, line.split())
    return seconds, mebibytes


@click.command(help=__doc__)
@click.argument("python")
@click.option("--repeats", default=3)
def main(python: str, repeats: int) -> None:
    print_machine()
    # Made in another process, since those that are measured inherit this one's peak memory.
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1) as maker:
        rows = []
        for title, path in maker.submit(make, Path(folder)).result().items():
            runs = [[measure(python, path), measure(sys.executable, path)] for _ in range(repeats)]
            before, now = np.median(runs, axis=0)
            cells = (f"{a:.1f} to {b:.1f} ({b / a:.2f})" for a, b in zip(before, now, strict=True))
            rows.append([title, *cells])
    print_table(["task", "seconds", "peak MiB"], rows)


if __name__ == "__main__":
    main()
