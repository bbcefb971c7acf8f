"""Tables of shifts, downtime and holidays."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from fractions import Fraction
from typing import Any

from jsscore.errors import quoted
from jsscore.model.dates import SECONDS
from jsscore.readers.sheets.cells import is_numeric
from jsscore.readers.tables import typed_times
from jsscore.readers.tables.clock import Clock
from jsscore.readers.tables.machines import Machines
from jsscore.readers.tables.table import Table
from jsscore.readers.vocabulary import in_order, means, numbers_of, plain_words, words

DAY, WEEK = SECONDS["day"], 7 * SECONDS["day"]
_NAMED_DAYS = {"all": range(7), "workdays": range(5), "weekend": range(5, 7)}


def read_calendars(
    shifts: Sequence[Table], downtime: Iterable[Table], machines: Machines, clock: Clock
) -> list[dict[str, Any]]:
    entries = [entry for table in downtime for entry in _closed(table, machines, clock)]
    if unpausing := [machines.numbers[name] for name, may in machines.pausing.items() if not may]:
        entries.append({"machines": unpausing, "pausing": False})
    stretches: dict[int | None, list[tuple[Any, Any]]] = defaultdict(list)
    for table in shifts:
        for named, own in zip(machines.named_in(table), _open(table, clock), strict=True):
            for machine in [None] if named is None else named:
                stretches[machine] += own
    for_all = stretches.pop(None, [])
    if for_all and stretches:
        shifts[0].reading.note("a machine's own shifts are in addition to those for all machines")
    for name, machine in machines.numbers.items():
        if own := for_all + stretches.get(machine, []):
            entries.append({"machines": [machine], "open": own, "period": clock.of_seconds(WEEK)})
        elif stretches:
            shifts[0].reading.note(
                f"machines without shifts, such as {quoted(name)}, are always open", "no shifts"
            )
    return entries


def _closed(table: Table, machines: Machines, clock: Clock) -> Iterable[dict[str, Any]]:
    """From and to; or a date, alone or with two clock times."""
    days = clock.instants(table, "date")
    on_dates = "date" in table and not any(
        clock.moment(cell)
        for role in ("from", "to")
        if role in table
        for cell in table.distinct(role)
    )
    begins, ends = (
        table.read(role, lambda cell: clock.of_seconds(_time_of_day(table, cell)))
        if on_dates
        else clock.instants(table, role)
        for role in ("from", "to")
    )
    lengths = clock.spans(table, "duration")
    last_day = not on_dates and _are_whole_days(table, clock)
    if last_day:
        table.reading.note("downtime from one date to another includes both days")
    for row, named in enumerate(machines.named_in(table)):
        day, begin, end, length = days[row], begins[row], ends[row], lengths[row]
        if begin is None and end is None and day is not None:
            begin = day
        elif on_dates and day is not None and begin is not None:
            end = (
                None if end is None else day + end + (clock.of_seconds(DAY) if end <= begin else 0)
            )
            begin += day
        elif begin is None or on_dates:
            raise table.error(row, "give from and to, or a date")
        elif end is not None and last_day:
            end += clock.of_seconds(DAY)
        if end is None and length is None and begin != day and not last_day:
            raise table.error(row, "to is empty; give the end, or a duration")
        if end is None:
            end = begin + (clock.of_seconds(DAY) if length is None else length)
        if end < begin:
            raise table.error(row, "to is before from")
        yield {"machines": named, "closed": [(begin, end)]}


def _are_whole_days(table: Table, clock: Clock) -> bool:
    moments = [
        moment
        for role in ("from", "to")
        for moment in map(clock.dates_in(table, role), set(table.cells(role)) - {""})
    ]
    return bool(moments) and all(type(moment) is date for moment in moments)


def _open(table: Table, clock: Clock) -> list[list[tuple[Any, Any]]]:
    """By row, in the week that begins at time 0."""
    if clock.origin is None or clock.unit is None:
        flag = "--origin DATE" if clock.origin is None else "--unit"
        raise table.error(None, f"shifts need the date of time 0 and the unit of time; give {flag}")
    origin = datetime.fromisoformat(clock.origin)
    into_week = origin.weekday() * DAY + (typed_times.time_of_day(origin.time()) or 0)
    begins, ends = (
        table.read(role, lambda cell: _time_of_day(table, cell), needed=True)
        for role in ("from", "to")
    )
    rows = []
    for days, begin, end in zip(_weekdays(table), begins, ends, strict=True):
        length = ((end or 0) - (begin or 0)) % DAY or DAY
        starts = [(day * DAY + (begin or 0) - into_week) % WEEK for day in days or range(7)]
        rows.append([(clock.of_seconds(at), clock.of_seconds(at + length)) for at in starts])
    return rows


def _time_of_day(table: Table, cell: Any) -> Fraction:
    """In seconds. A bare number is the hour."""
    if isinstance(cell, str) and re.fullmatch(r"\d\d?\.[0-5]\d|\d{3,4}", cell):
        raise ValueError(f"{quoted(cell)} reads two ways; write a time of day as 08:30")
    seconds = (
        Fraction(3600 * table.number(cell)) if is_numeric(cell) else typed_times.time_of_day(cell)
    )
    if seconds is None or seconds > DAY:
        raise ValueError(f"{quoted(str(cell))} is not a time of day such as 08:30")
    return seconds


def _weekdays(table: Table) -> list[Sequence[int] | None]:
    """All of one language, which settles abbreviations such as "do" and "di"."""
    cells = [cell for cell in table.distinct("days") if cell != ""] if "days" in table else []
    readings = [[_days_in(cell, names) for cell in cells] for names in in_order("weekdays")]
    whole = [reading for reading in readings if None not in reading]
    best = whole[0] if whole else min(readings, key=lambda reading: reading.count(None))
    doubted = {
        cell for other in whole for cell, a, b in zip(cells, best, other, strict=True) if a != b
    }

    def days(cell: Any) -> Sequence[int]:
        if (found := best[cells.index(cell)]) is None or cell in doubted:
            raise ValueError(
                f'{quoted(cell)} does not clearly name days, as "Mon-Fri" or "Sat, Sun" do'
            )
        if re.search(r"\d", str(cell)):
            table.reading.note("days in numbers count from Monday as 1", "days")
        return found

    return table.read("days", days)


def _days_in(cell: Any, names: list[list[str]]) -> list[int] | None:
    for kind, days in _NAMED_DAYS.items():
        if means(cell, kind):
            return list(days)
    text = re.sub(r"[-–—~至到]|\.\.", " to ", re.sub(r"(?i)-feira", "", str(cell)))
    found: list[int] = []
    is_range = False
    for word in plain_words(text).split():
        if word in words("through") or word in words("and"):
            is_range = word in words("through")
            continue
        matches = {int(word) - 1} & set(range(7)) if word.isdecimal() else numbers_of(word, names)
        if len(matches) != 1 or (is_range and not found):
            return None
        day = matches.pop()
        first = found.pop() if is_range else day
        found += [(first + step) % 7 for step in range((day - first) % 7 + 1)]
        is_range = False
    return None if is_range else found or None
