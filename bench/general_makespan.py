"""The makespan alone against published values, on shops with more than the textbook has.

SOURCE is "operators", or a folder with files that one of the tables below names. NAMES picks some,
such as mk10, t2-ps06 or ft10+operators4.

\b
flexible.csv   From the ScheduleOpt benchmarks project, August 2026. The shops
               with set-ups run beside these.
operators.csv  From ScheduleOpt's optalcp-benchmarks (MIT): the best of five
               runs of OptalCP and CP Optimizer in 2023.
workers.csv    "published" is from Hutter, Steinberger and Hellwig's FJSSP-W
               benchmark, the best of several solvers in 20 minutes. "lowest
               claimed" is from unreviewed notes of 2026, without schedules. A
               schedule below that goes to records/workers/.
branches.csv   Proven optima, from Birgin and others (2014) and later runs, as
               public repositories quote them.
"""

import csv
import json
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import click

import jsscore
from common import RECORDS, THREADS, keep_if_record, least, print_machine, print_table
from generated import SETUP_BEST_KNOWN
from jsscore.model.checker import check_front
from variants import shop_named


class Case(NamedTuple):
    group: str
    name: str
    make: Callable[[], jsscore.Instance]
    lower_bound: int
    published: int
    lowest_claimed: int | None = None  # where records are kept


def _rows(table: str) -> list[list[str]]:
    return list(csv.reader(Path(__file__).with_name(f"{table}.csv").read_text().splitlines()))[1:]


def operator_cases() -> Iterator[Case]:
    for base, operators, bound, best_known, *_ in _rows("operators"):
        name = f"{base}+operators{operators}"
        yield Case("operators", name, partial(shop_named, name), int(bound), int(best_known))


def cases_in(folder: Path) -> Iterator[Case]:
    files = {path.stem: path for path in folder.iterdir()}
    flexible = [row for row in _rows("flexible") if row[1] in files]
    for group, name, *figures in (
        *flexible,
        *(["workers", *row[:4]] for row in _rows("workers")),
        *(["branches", name, optimum, optimum] for name, optimum in _rows("branches")),
    ):
        if name in files:
            yield Case(group, name, partial(jsscore.read, files[name]), *map(int, figures))
    for number, best_known in enumerate(SETUP_BEST_KNOWN if flexible else (), 1):
        name, is_proven = f"t2-ps{number:02}", best_known not in (966, 1060)
        yield Case("set-ups", name, partial(shop_named, name), best_known * is_proven, best_known)


def keep_record(shop: jsscore.Instance, schedule: jsscore.Schedule, lowest_claimed: int) -> None:
    """The tests have no such shop to check a record against, so each run checks it anew."""
    path = RECORDS / "workers" / f"{shop.name}.json"
    keep_if_record(path, "makespan", schedule, lowest_claimed)
    if path.exists():
        record = json.loads(path.read_text())
        if faults := check_front(shop, ["makespan"], [([record.pop("makespan")], record)]):
            raise ValueError(f"{path}: {faults[0]}")


@click.command(help=__doc__)
@click.argument("source")
@click.argument("names", nargs=-1)
@click.option("--seconds", default=10.0)
@click.option("--seeds", default=1)
@click.option(
    "--peer", "factors", multiple=True, type=float, help="PyJobShop, with this many times the time."
)
def main(
    source: str, names: tuple[str, ...], seconds: float, seeds: int, factors: tuple[float, ...]
) -> None:
    if source != "operators" and not Path(source).is_dir():
        raise click.UsageError(f'{source} is neither "operators" nor a folder')
    cases = list(operator_cases() if source == "operators" else cases_in(Path(source)))
    if unknown := set(names) - {case.name for case in cases}:
        raise click.UsageError(f"{source} has no {min(unknown)} with a published value")
    print_machine()
    excesses = defaultdict(list)

    def row(case: Case) -> list[object]:
        shop = case.make()
        runs = [least("makespan", shop, case.lower_bound, seconds, s + 1) for s in range(seeds)]
        if case.lowest_claimed:
            keep_record(shop, min(runs, key=lambda run: run.makespan), case.lowest_claimed)
        found = [mean(schedule.makespan for schedule in runs)]
        for factor in factors:
            from pyjobshop_peer import least_makespan

            found.append(least_makespan(shop, factor * seconds, THREADS))
        excesses[case.group].append([100 * (each / case.published - 1) for each in found])
        return [case.name, case.published, *(f"{each:g}" for each in found)]

    solvers = [f"jsscore {seconds:g} s", *(f"PyJobShop {f * seconds:g} s" for f in factors)]
    chosen = (case for case in cases if not names or case.name in names)
    print_table(["instance", "published", *solvers], map(row, chosen))
    print_table(
        ["mean excess, %", "at or below the published value", *solvers],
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
