"""CSV that spreadsheets open as it was meant."""

import codecs
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from jsscore.core.support.numerals import BLANK, filled
from jsscore.model.arrays import Ticks
from jsscore.model.findings import Findings
from jsscore.model.instance import Instance, flat_of, labels_of, step_labels
from jsscore.model.schedule import Schedule, arrays_of
from jsscore.model.schedule_arrays import ScheduleArrays
from jsscore.model.units import from_ticks, plain
from jsscore.writers.dates import as_texts, has_dates
from jsscore.writers.rows import NAME_SEPARATOR, resource_rows

_FORMULA = re.compile(r"'*[=+\-@]|[\t\r]")


def as_text_cell(text: str) -> str:
    """A leading quote keeps a spreadsheet from running the text; our reader takes it off."""
    return f"'{text}" if _FORMULA.match(text) else text


def to_csv(rows: Iterable[Sequence[Any]]) -> str:
    return "".join(",".join(map(_cell, row)) + "\n" for row in rows)


def csv_file(rows: Iterable[Sequence[Any]]) -> bytes:
    return _marked(to_csv(rows).encode())


def front_rows(result: Findings) -> Iterator[Sequence[Any]]:
    dated = has_dates(*result.front)
    yield "point", *result.objectives, "balanced", *["all done"] * dated
    balanced = result.balanced()
    for number, schedule in enumerate(result.front, 1):
        done = (
            as_texts(result.instance, arrays_of(schedule).completions.max(keepdims=True))
            if dated
            else []
        )
        yield number, *schedule.values, int(schedule is balanced), *done


class ScheduleTables:
    """A shop's schedules as CSV. They are many and long, so what they share is made once."""

    def __init__(self, shop: Instance, *, dated: bool) -> None:
        self.shop, self.flat, self.dated = shop, flat_of(shop), dated
        jobs = list(map(_cell, shop.job_names))
        steps = zip(self.flat.job.tolist(), self.flat.step.tolist(), strict=True)
        self.operations = [f"{jobs[job]},{step + 1}".encode() for job, step in steps]
        self.machines = [_cell(name).encode() for name in shop.machine_names]
        self.resources = resource_rows(shop)
        self.labels = {"label": step_labels(shop)} if labels_of(shop).steps else {}
        self.form = b""

    def file(self, schedule: Schedule) -> bytes:
        arrays = arrays_of(schedule)
        times = {"start": arrays.starts, "end": arrays.ends, "duration": arrays.durations}
        if self.flat.setups:
            times |= {"changeover start": arrays.setup_spans[0], "changeover": arrays.setups}
        if self.dated or self.flat.has_alternatives or self.resources or not self.form:
            self.form = self._form(arrays, times)
        return _marked(filled(self.form, np.column_stack([*times.values()]), self.flat.time_scale))

    def _form(self, arrays: ScheduleArrays, times: dict[str, Ticks]) -> bytes:
        """With blanks for the times."""
        instants = [name for name in times if self.dated and name.endswith(("start", "end"))]
        further = self._choices(arrays) | self.labels
        dates = [f"{name} date" for name in instants]
        header = ",".join(["job,step,machine", *times, *dates, *further])
        columns = (
            self.operations,
            map(self.machines.__getitem__, arrays.machines.tolist()),
            [b",".join([BLANK] * len(times))] * len(self.operations),
            *(map(str.encode, as_texts(self.shop, times[name])) for name in instants),
            *([_cell(value).encode() for value in column] for column in further.values()),
        )
        return b"\n".join([header.encode(), *map(b",".join, zip(*columns, strict=True)), b""])

    def _choices(self, arrays: ScheduleArrays) -> dict[str, Iterable[Any]]:
        """What tells options on one machine apart."""
        columns: dict[str, Iterable[Any]] = {
            f"{rows.kind}s": map(NAME_SEPARATOR.join, rows.names_by_operation(arrays))
            for rows in self.resources
        }
        if self.flat.cost.any():
            costs = self.flat.cost[arrays.options].tolist()
            columns["cost"] = [from_ticks(cost, self.flat.cost_scale) for cost in costs]
        return columns


def _marked(text: bytes) -> bytes:
    # Without the mark, Excel takes accents for a legacy code page.
    return text if text.isascii() else codecs.BOM_UTF8 + text


def _cell(value: Any) -> str:
    """Python's `csv` leaves a carriage return unquoted, and a spreadsheet begins a row there."""
    if not isinstance(value, str):
        return "" if value is None else plain(value) if isinstance(value, float) else str(value)
    text = as_text_cell(value)
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",\r\n]', text) else text
