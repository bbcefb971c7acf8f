"""Everything that `summary --out` writes."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from jsscore.batches.summary import (
    RUN_COLUMNS,
    SIDES,
    Group,
    Summary,
    comparable_groups,
    identity_of,
)
from jsscore.paths import AnyPath
from jsscore.writers.files import ensure_writable, write_each
from jsscore.writers.tables import csv_file


def run_rows(summed: Summary) -> Iterator[Sequence[Any]]:
    return _rows(RUN_COLUMNS, summed.rows(per_run=True))


def write_summary(summed: Summary, folder: AnyPath) -> None:
    ensure_writable(Path(folder))
    fronts = [
        identity_of(group) | dict(zip(SIDES, each.values, strict=False)) | {"seed": seed}
        for group in summed.groups
        for each, seed in group.merged_front.items()
    ]
    contents: dict[str, Callable[[], bytes]] = {
        "runs.csv": lambda: csv_file(run_rows(summed)),
        "summary.csv": lambda: _table(summed.rows()),
        "fronts.csv": lambda: _table(fronts),
    }
    for number, groups in enumerate(comparable_groups(summed), 1):
        name = re.sub(r"[^\w-]+", "_", groups[0].instance.name)[:40]
        contents[f"attainment-{number}-{name}.png"] = partial(_picture, groups)
    write_each(Path(folder), contents)


def _picture(groups: list[Group]) -> bytes:
    from jsscore.writers.pictures import axes, fronts

    return axes.as_png(fronts.attainment(*groups, ax=axes.off_screen(fronts.SIZE)))


def _table(records: list[dict[str, Any]]) -> bytes:
    return csv_file(_rows(list(dict.fromkeys(key for each in records for key in each)), records))


def _rows(header: Sequence[str], records: Iterable[dict[str, Any]]) -> Iterator[Sequence[Any]]:
    yield header
    for record in records:
        yield [record.get(name) for name in header]
