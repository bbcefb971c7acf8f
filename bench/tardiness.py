"""Weighted tardiness alone on la01 to la40. A schedule that beats a record goes to records/.

In tardiness.csv, "published" is from Bierwirth and Kuhpfahl (2017), table 8, and "best known" is
the lower of that and the report of the schweminOPT solver.
"""

import csv
from pathlib import Path
from statistics import mean

import click

import jsscore
from common import RECORDS, keep_if_record, least, print_machine, print_table

HERE = Path(__file__).parent


def with_dates(name: str) -> jsscore.Instance:
    """As Singer and Pinedo's: the first fifth of the jobs weigh 4, the last 1, the others 2."""
    jobs = jsscore.load(name).jobs
    fifth = len(jobs) // 5
    return jsscore.Instance(
        jobs,
        name=name,
        due_dates=[13 * sum(duration for _, duration in route) // 10 for route in jobs],
        weights=[4] * fifth + [2] * (len(jobs) - 2 * fifth) + [1] * fifth,
    )


@click.command(help=__doc__)
@click.argument("names", nargs=-1)
@click.option("--seconds", default=10.0)
@click.option("--seeds", default=1)
def main(names: tuple[str, ...], seconds: float, seeds: int) -> None:
    print_machine()
    excesses = []

    def row(name: str, published: int, best_known: int, is_proven: int) -> list[object]:
        shop, optimum = with_dates(name), best_known * is_proven
        found = [
            least("weighted_tardiness", shop, optimum, seconds, seed + 1) for seed in range(seeds)
        ]
        for schedule in found:
            keep_if_record(RECORDS / f"{name}.json", "weighted_tardiness", schedule, best_known)
        value = mean(schedule.values[0] for schedule in found)
        excesses.append(100 * (value / best_known - 1))
        return [name, published, best_known, f"{value:g}", f"{excesses[-1]:+.2f}"]

    _, *cases = csv.reader((HERE / "tardiness.csv").read_text().splitlines())
    print_table(
        ["instance", "published", "best known", f"{seconds:g} s", "excess, %"],
        (row(name, *map(int, figures)) for name, *figures in cases if not names or name in names),
    )
    print(f"excess: {mean(excesses):+.2f}% on average, {max(excesses):+.2f}% at most")


if __name__ == "__main__":
    main()
