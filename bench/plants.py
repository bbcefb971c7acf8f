"""Plants: both ends of makespan against weighted tardiness.

Give files, or numbers of orders for generated plants.
"""

from statistics import median

import click
import numpy as np

import jsscore
from common import print_machine, print_table, timed_solve
from generated import plant

OBJECTIVES = ("makespan", "weighted_tardiness")


def quality(shop: jsscore.Instance, seconds: float, seeds: int) -> list[object]:
    runs = (timed_solve(shop, OBJECTIVES, seconds, seed + 1) for seed in range(seeds))
    results, firsts, overruns = zip(*runs, strict=True)
    ends = np.array([result.values.min(axis=0) for result in results]).T
    cells = [f"{median(each):,.0f} ({min(each):,.0f} to {max(each):,.0f})" for each in ends]
    return [
        shop.name,
        f"{shop.n_operations:,}",
        *cells,
        f"{max(firsts):.2f}",
        f"{max(overruns):.1%}",
    ]


@click.command(help=__doc__)
@click.argument("names", nargs=-1, required=True)
@click.option("--seconds", default=2.0)
@click.option("--seeds", default=5)
def main(names: tuple[str, ...], seconds: float, seeds: int) -> None:
    print_machine()
    shops = [plant(int(name), seed=99) if name.isdigit() else jsscore.read(name) for name in names]
    header = ["shop", "operations", "least makespan", "least weighted tardiness"]
    rows = (quality(shop, seconds, seeds) for shop in shops)
    print_table([*header, "first front, s", "overrun"], rows)


if __name__ == "__main__":
    main()
