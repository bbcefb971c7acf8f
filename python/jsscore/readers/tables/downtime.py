"""The stretches in a table of downtime, holidays or absences."""

from collections.abc import Iterator
from datetime import date

from jsscore.model.calendars import Stretch
from jsscore.readers.tables.clock import Clock
from jsscore.readers.tables.shifts import DAY, seconds_into_day
from jsscore.readers.tables.table import Table


def closed_in(table: Table, clock: Clock) -> Iterator[Stretch]:
    """By row: from and to; or a date, alone or with two clock times."""
    days = clock.instants(table, "date")
    on_dates = "date" in table and not any(
        clock.moment(cell)
        for role in ("from", "to")
        if role in table
        for cell in table.distinct(role)
    )
    begins, ends = (
        table.read(role, lambda cell: clock.of_seconds(seconds_into_day(table, cell)))
        if on_dates
        else clock.instants(table, role)
        for role in ("from", "to")
    )
    lengths = clock.spans(table, "duration")
    last_day = not on_dates and _are_whole_days(table, clock)
    if last_day:
        table.reading.note("downtime from one date to another includes both days")
    for row, (day, begin, end, length) in enumerate(zip(days, begins, ends, lengths, strict=True)):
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
        yield begin, end


def _are_whole_days(table: Table, clock: Clock) -> bool:
    moments = [
        moment
        for role in ("from", "to")
        for moment in map(clock.dates_in(table, role), set(table.cells(role)) - {""})
    ]
    return bool(moments) and all(type(moment) is date for moment in moments)
