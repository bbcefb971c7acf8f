"""CSV that spreadsheets open as it was meant."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from jsscore.model.findings import Findings
from jsscore.model.schedule import Schedule
from jsscore.model.units import plain

_FORMULA = re.compile(r"'*[=+\-@]|[\t\r]")


def as_text_cell(text: str) -> str:
    """A leading quote keeps a spreadsheet from running the text; our reader takes it off."""
    return f"'{text}" if _FORMULA.match(text) else text


def to_csv(rows: Iterable[Sequence[Any]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    return buffer.getvalue()


def csv_file(rows: Iterable[Sequence[Any]]) -> bytes:
    text = to_csv(rows)
    # Without the mark, Excel takes accents for a legacy code page.
    return (b"" if text.isascii() else codecs.BOM_UTF8) + text.encode()


def front_rows(result: Findings) -> Iterator[Sequence[Any]]:
    yield "point", *result.objectives, "balanced"
    balanced = result.balanced()
    for number, schedule in enumerate(result.front, 1):
        yield number, *schedule.values, int(schedule is balanced)


def schedule_rows(schedule: Schedule) -> Iterator[Sequence[Any]]:
    shop, flat = schedule.instance, schedule.instance._flat
    times = {"start": schedule._starts, "end": schedule._ends, "duration": schedule._durations}
    if flat.setups:
        times |= {"changeover start": schedule._setup_starts, "changeover": schedule._setups}
    yield "job", "step", "machine", *times
    yield from zip(
        [shop.job_names[job] for job in flat.job.tolist()],
        (np.arange(shop.n_operations) - flat.first[flat.job] + 1).tolist(),
        [shop.machine_names[machine] for machine in schedule._machines.tolist()],
        *map(flat.times, times.values()),
        strict=True,
    )


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        return as_text_cell(value)
    return plain(value) if isinstance(value, float) else value
