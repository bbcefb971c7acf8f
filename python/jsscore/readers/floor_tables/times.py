"""When work began and ended, in a list that may have several columns for each."""

from datetime import date, datetime
from typing import Any

from jsscore.errors import quoted
from jsscore.model.dates import SECONDS
from jsscore.model.units import Exact
from jsscore.readers.floor_tables.headings import ACTUAL, PLANNED
from jsscore.readers.floor_tables.lists import FloorList
from jsscore.readers.tables import typed_times
from jsscore.readers.tables.clock import Clock
from jsscore.readers.tables.table import Table

TIMES = ("start", "end", "setup_start")


def choose_times(found: FloorList, table: Table) -> None:
    """Gives each role the column that has its dates or numbers, and none that is only a plan."""
    starts = set(found.columns["start"].values())
    for role in (role for role in TIMES if role in table):
        kind, title = min(found.columns[role].values()), quoted(table.title(role))
        # Beside a planned start and an actual one, a plain "end" belongs to the plan.
        if ACTUAL in starts and (kind == PLANNED or (kind != ACTUAL and len(starts) > 1)):
            if role == "end":
                table.reading.note(f'{title} is taken for the plan\'s; add a column "actual end"')
            del table.at[role]
            continue
        if kind == PLANNED:
            table.reading.note(f"{title} counts as what happened, since no actual one is beside it")
        dated = (column for column in found.best(role) if not _has_clock_times(table, column))
        table.at[role] = next(dated, table.at[role])


def instants_of(found: FloorList, table: Table, role: str, clock: Clock) -> list[Exact | None]:
    if role not in table:
        return [None] * len(table.rows)
    own = table.at[role]
    if "date" in table and _has_clock_times(table, own):
        return _on_the_rows_date(table, role, clock)
    instants = clock.instants(table, role)
    for other in (column for column in found.best(role) if column != own):
        table.at[role] = other
        if not _has_clock_times(table, other):
            _note_difference(table, role, own, instants, clock)
        elif not any(_has_time_of_day(clock.moment(cell)) for cell in set(table.column(own))):
            instants = _sums(table, role, instants, _clock_times(table, role, clock))
    table.at[role] = own
    return instants


def _has_clock_times(table: Table, column: int) -> bool:
    cells = set(table.column(column)) - {""}
    return bool(cells) and all(typed_times.time_of_day(cell) is not None for cell in cells)


def _has_time_of_day(moment: date | None) -> bool:
    return isinstance(moment, datetime) and moment.time() != datetime.min.time()


def _clock_times(table: Table, role: str, clock: Clock) -> list[Exact | None]:
    def since_midnight(cell: Any) -> Exact:
        if (seconds := typed_times.time_of_day(cell)) is None:
            raise ValueError(f"{quoted(cell)} is not a clock time such as 08:30")
        return clock.of_seconds(seconds)

    return table.read(role, since_midnight)


def _sums(
    table: Table, role: str, days: list[Exact | None], times: list[Exact | None]
) -> list[Exact | None]:
    """Of two columns such as "start date" and "start time"."""
    sums: list[Exact | None] = []
    for row, (day, time) in enumerate(zip(days, times, strict=True)):
        if (day is None) != (time is None):
            raise table.column_error(row, role, "give both the date and the clock time, or neither")
        sums.append(None if day is None or time is None else day + time)
    return sums


def _on_the_rows_date(table: Table, role: str, clock: Clock) -> list[Exact | None]:
    """The date is that of the start, and work may run past midnight."""
    times, starts = (_clock_times(table, each, clock) for each in (role, "start"))
    days = clock.instants(table, "date")
    for row, (time, start) in enumerate(zip(times, starts, strict=True)):
        day = days[row]
        if time is None:
            days[row] = None
        elif day is not None and start is not None:
            past_midnight = (role == "end" and time < start) - (role != "end" and time > start)
            days[row] = day + past_midnight * clock.of_seconds(SECONDS["day"])
            if past_midnight:
                text = "where clock times go backwards within a row, midnight lies between them"
                table.reading.note(text)
    return _sums(table, role, days, times)


def _note_difference(
    table: Table, role: str, own: int, instants: list[Exact | None], clock: Clock
) -> None:
    """Our schedules have each time as a number and as a date, and a user may edit only one."""
    if not (clock.origin and clock.unit):
        return
    second = clock.of_seconds(1)
    for row, (used, other) in enumerate(zip(instants, clock.instants(table, role), strict=True)):
        if used != other and (
            used is None or other is None or not -second <= used - other <= second
        ):
            titles = quoted(table.header.cells[own]), quoted(table.title(role))
            text = str(table.error(row, "{} and {} differ, and the first counts".format(*titles)))
            table.reading.note(text, f"{role} differs")
            return
