"""The makespan alone against the best known, on flexible shops and on those with set-ups.

FOLDER holds the .fjs files that flexible.csv names, whose figures are from the ScheduleOpt
benchmarks project, August 2026. NAMES picks some, such as mk10 or t2-ps06.
"""

import csv
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import click

import jsscore
from common import THREADS, least, print_machine, print_table
from generated import SETUP_BEST_KNOWN, with_setups


class Case(NamedTuple):
    group: str
    shop: jsscore.Instance
    lower_bound: int
    best_known: int


def cases(folder: Path) -> Iterator[Case]:
    for group, name, *bounds in list(
        csv.reader(Path(__file__).with_name("flexible.csv").read_text().splitlines())
    )[1:]:
        yield Case(group, jsscore.read(folder / f"{name}.fjs"), *map(int, bounds))
    for number, best_known in enumerate(SETUP_BEST_KNOWN, 1):
        is_proven = best_known not in (966, 1060)
        yield Case("set-ups", with_setups(number), best_known * is_proven, best_known)


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, path_type=Path))
@click.argument("names", nargs=-1)
@click.option("--seconds", default=10.0)
@click.option("--seeds", default=1)
@click.option(
    "--peer", "factors", multiple=True, type=float, help="PyJobShop, with this many times the time."
)
def main(
    folder: Path, names: tuple[str, ...], seconds: float, seeds: int, factors: tuple[float, ...]
) -> None:
    print_machine()
    excesses = defaultdict(list)

    def row(case: Case) -> list[object]:
        runs = (
            least("makespan", case.shop, case.lower_bound, seconds, s + 1) for s in range(seeds)
        )
        found = [mean(schedule.makespan for schedule in runs)]
        for factor in factors:
            from pyjobshop_peer import least_makespan

            found.append(least_makespan(case.shop, factor * seconds, THREADS))
        excesses[case.group].append([100 * (each / case.best_known - 1) for each in found])
        return [case.shop.name, case.best_known, *(f"{each:g}" for each in found)]

    solvers = [f"jsscore {seconds:g} s", *(f"PyJobShop {f * seconds:g} s" for f in factors)]
    chosen = (case for case in cases(folder) if not names or case.shop.name in names)
    print_table(["instance", "best known", *solvers], map(row, chosen))
    print_table(
        ["mean excess, %", "at the best known", *solvers],
        (
            [
                group,
                f"{sum(each[0] <= 0 for each in rows)} of {len(rows)}",
                *(f"{mean(own):.2f}" for own in zip(*rows, strict=True)),
            ]
            for group, rows in excesses.items()
        ),
    )


if __name__ == "__main__":
    main()
