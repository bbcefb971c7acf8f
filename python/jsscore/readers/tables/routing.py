"""The order of an operations table's rows: whose they are, and which step each is."""

from collections import defaultdict
from datetime import date
from itertools import chain, count, pairwise
from operator import eq
from typing import Any, NamedTuple

from jsscore.errors import quoted
from jsscore.model.dates import as_datetime
from jsscore.readers.sheets.cells import Numbers, is_error, is_numeric
from jsscore.readers.tables import typed_times
from jsscore.readers.tables.clock import Clock
from jsscore.readers.tables.links import sort_by_links
from jsscore.readers.tables.names import are_numbered, natural
from jsscore.readers.tables.table import Table
from jsscore.readers.vocabulary import plain_words


class Routing(NamedTuple):
    rows_of: dict[str, list[int]]  # by job or product, in the order of its route
    alternatives: set[int]  # the rows that give another option for the step before them
    follows: dict[int, tuple[int, ...]]  # by a step's first row, unless it follows the one before

    def first_rows(self, route: str) -> list[int]:
        """One for each step."""
        return [row for row in self.rows_of[route] if row not in self.alternatives]


def routing_of(table: Table, owners: list[str], clock: Clock) -> Routing:
    """By a column that numbers the steps, or else by start times, or else as the rows stand."""
    rows_of: dict[str, list[int]] = defaultdict(list)
    for row, owner in enumerate(owners):
        rows_of[owner].append(row)
    steps, labels = _steps(table, rows_of)
    if steps is None and "start" in table:
        keys = table.read("start", lambda cell: start_of(cell, table, clock), needed=True)
        for rows in rows_of.values():
            rows.sort(key=lambda row: keys[row] or 0)
    elif steps is not None:
        for rows in rows_of.values():
            rows.sort(key=steps.__getitem__)
    alternatives = set()
    if same := steps or labels:
        for rows in rows_of.values():
            alternatives |= {b for a, b in pairwise(rows) if same[a] == same[b] and same[a] != ""}
    tidy = all(map(eq, chain.from_iterable(rows_of.values()), count()))
    if not tidy and are_numbered(rows_of):
        rows_of = {owner: rows_of[owner] for owner in sorted(rows_of, key=natural)}
    follows = sort_by_links(table, rows_of, alternatives) if "after_step" in table else {}
    return Routing(dict(rows_of), alternatives, follows)


def start_of(cell: Any, table: Table, clock: Clock) -> Any:
    """A number as it is, and a date or a clock time in seconds; no origin is needed."""
    if is_numeric(cell):
        return table.number(cell, signed=True)
    if moment := clock.moment(cell):
        return typed_times.seconds_of(as_datetime(moment) - as_datetime(date.min))
    if (seconds := typed_times.time_of_day(cell)) is None:
        raise ValueError(f"{quoted(cell)} is not a number, a date or a clock time")
    return seconds


def _steps(
    table: Table, rows_of: dict[str, list[int]]
) -> tuple[list[Any] | None, list[Any] | None]:
    """A sort key for each row, or else the words that describe its step, if any."""
    described = None
    taken = {column for role, column in table.at.items() if role != "task"}
    for column in (column for rank in table.ranked.get("step", ()) for column in rank):
        cells = table.column(column)
        if column in taken or column in table.used:
            continue
        if plain_words(table.header.cells[column]).startswith("ord") and all(
            len({cells[row] for row in rows}) == 1 for rows in rows_of.values()
        ):
            continue  # the customer's order, not an order of operations
        if keys := _sort_keys(table, column, rows_of):
            return keys, None
        described = column if described is None else described
    if described is None:
        return None, None
    table.at["step"] = described
    return None, table.names("step", needed=False)


def _sort_keys(table: Table, column: int, rows_of: dict[str, list[int]]) -> list[Any] | None:
    cells = table.column(column)
    distinct = dict.fromkeys(cells)
    if any(is_numeric(cell) or is_error(cell) for cell in distinct):
        table.at["step"], numbers = column, Numbers(distinct, table.sheet.decimal_mark)
        return table.read("step", numbers.rational, needed=True)
    routes = [rows for rows in rows_of.values() if len(rows) > 1]
    odd = [rows for rows in routes if not are_numbered(cells[row] for row in rows)]
    if not odd:
        table.at["step"] = column
        return table.read("step", lambda cell: natural(str(cell).casefold())[0])
    if len(odd) * 2 <= len(routes):
        raise table.error(odd[0][0], "this job's steps are not numbered as the others' are")
    return None
