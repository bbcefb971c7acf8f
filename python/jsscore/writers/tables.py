"""CSV that spreadsheets open as it was meant."""

import codecs
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from jsscore.model.findings import Findings
from jsscore.model.instance import Instance
from jsscore.model.schedule import Schedule
from jsscore.model.units import plain
from jsscore.writers.dates import as_texts, has_dates

_FORMULA = re.compile(r"'*[=+\-@]|[\t\r]")


def as_text_cell(text: str) -> str:
    """A leading quote keeps a spreadsheet from running the text; our reader takes it off."""
    return f"'{text}" if _FORMULA.match(text) else text


def to_csv(rows: Iterable[Sequence[Any]]) -> str:
    return "".join(",".join(map(_cell, row)) + "\n" for row in rows)


def csv_file(rows: Iterable[Sequence[Any]]) -> bytes:
    return _encoded(to_csv(rows))


def front_rows(result: Findings) -> Iterator[Sequence[Any]]:
    dated = all(map(has_dates, result.front))
    yield "point", *result.objectives, "balanced", *["all done"] * dated
    balanced = result.balanced()
    for number, schedule in enumerate(result.front, 1):
        done = as_texts(result.instance, schedule._completions.max(keepdims=True)) if dated else []
        yield number, *schedule.values, int(schedule is balanced), *done


class ScheduleTables:
    """A shop's schedules as CSV. They are many and long, so what they share is made once."""

    def __init__(self, shop: Instance, *, dated: bool) -> None:
        self.shop, self.flat, self.dated = shop, shop._flat, dated
        jobs = list(map(_cell, shop.job_names))
        steps = zip(self.flat.job.tolist(), self.flat.step.tolist(), strict=True)
        self.operations = [f"{jobs[job]},{step + 1}" for job, step in steps]
        self.machines = list(map(_cell, shop.machine_names))

    def file(self, schedule: Schedule) -> bytes:
        times = {"start": schedule._starts, "end": schedule._ends, "duration": schedule._durations}
        if self.flat.setups:
            times |= {"changeover start": schedule._setup_spans[0], "changeover": schedule._setups}
        shown = str if self.flat.time_scale == 1 else plain
        columns = {name: list(map(shown, self.flat.times(ticks))) for name, ticks in times.items()}
        if self.dated:
            instants = [name for name in times if name.endswith(("start", "end"))]
            columns |= {f"{name} date": as_texts(self.shop, times[name]) for name in instants}
        machines = map(self.machines.__getitem__, schedule._machines.tolist())
        rows = map(",".join, zip(self.operations, machines, *columns.values(), strict=True))
        return _encoded("\n".join([",".join(["job,step,machine", *columns]), *rows, ""]))


def _encoded(text: str) -> bytes:
    # Without the mark, Excel takes accents for a legacy code page.
    return (b"" if text.isascii() else codecs.BOM_UTF8) + text.encode()


def _cell(value: Any) -> str:
    """Python's `csv` leaves a carriage return unquoted, and a spreadsheet begins a row there."""
    if not isinstance(value, str):
        return "" if value is None else plain(value) if isinstance(value, float) else str(value)
    text = as_text_cell(value)
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",\r\n]', text) else text
