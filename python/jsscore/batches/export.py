"""Everything that `summary --out` writes."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from jsscore.batches.summary import RUN_COLUMNS, SIDES, Summary
from jsscore.paths import AnyPath
from jsscore.writers.files import ensure_writable, write_atomically
from jsscore.writers.tables import csv_file


def run_rows(summed: Summary) -> Iterator[Sequence[Any]]:
    return _rows(RUN_COLUMNS, summed.rows(per_run=True))


def write_summary(summed: Summary, folder: AnyPath) -> None:
    from jsscore.writers.pictures.axes import as_png, off_screen
    from jsscore.writers.pictures.fronts import SIZE, attainment

    folder = Path(folder)
    ensure_writable(folder)
    fronts = [
        group._identity() | dict(zip(SIDES, each.values, strict=False)) | {"seed": seed}
        for group in summed.groups
        for each, seed in group.merged_front.items()
    ]
    write_atomically(folder / "runs.csv", csv_file(run_rows(summed)))
    for name, records in (("summary.csv", summed.rows()), ("fronts.csv", fronts)):
        header = list(dict.fromkeys(key for record in records for key in record))
        write_atomically(folder / name, csv_file(_rows(header, records)))
    for number, groups in enumerate(summed._comparable(), 1):
        ax = attainment(*groups, ax=off_screen(SIZE))
        name = re.sub(r"[^\w-]+", "_", groups[0].instance.name)[:40]
        write_atomically(folder / f"attainment-{number}-{name}.png", as_png(ax))


def _rows(header: Sequence[str], records: Iterable[dict[str, Any]]) -> Iterator[Sequence[Any]]:
    yield header
    for record in records:
        yield [record.get(name) for name in header]
