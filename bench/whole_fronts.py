"""How often the fast method finds the whole best known front of the 10×5 and 10×10 instances."""

import click
import numpy as np

import jsscore
from common import improve_stored_front, print_machine, print_table, stored_front, totals


def row(name: str, seconds: float, seeds: int) -> list[object]:
    shop, fronts = jsscore.load(name), []

    def is_whole(progress: jsscore.Progress) -> bool:
        return np.array_equal(progress.values, np.array(stored_front(name)) / (1, shop.n_jobs))

    for seed in range(1, seeds + 1):
        result = jsscore.solve(shop, time_limit=seconds, seed=seed, threads=2, callback=is_whole)
        improve_stored_front(result)
        fronts.append(set(totals(result)))
    best = set(stored_front(name))
    found = np.mean([len(front & best) for front in fronts])
    return [name, f"{fronts.count(best)} of {seeds}", f"{found:.1f} of {len(best)}"]


@click.command(help=__doc__)
@click.option("--seconds", default=10.0)
@click.option("--seeds", default=10)
def main(seconds: float, seeds: int) -> None:
    print_machine()
    rows = (row(name, seconds, seeds) for name in ("la01", "la02", "ft10", "la16", "orb07"))
    print_table(["instance", "runs with the whole front", "points found, mean"], rows)


if __name__ == "__main__":
    main()
