"""Each job's operations, from its rows: their machines, and what they take there."""

from collections.abc import Iterable
from copy import copy
from functools import cached_property, partial
from itertools import chain, cycle
from typing import Any

from jsscore.errors import quoted
from jsscore.model.units import Exact
from jsscore.readers.sheets.cells import is_numeric
from jsscore.readers.tables import typed_times
from jsscore.readers.tables.clock import Clock
from jsscore.readers.tables.machines import Machines
from jsscore.readers.tables.names import parts_of
from jsscore.readers.tables.orders import Order
from jsscore.readers.tables.routing import Routing, start_of
from jsscore.readers.tables.table import Table

Times = list[Exact]  # one for all of a row's machines, or one for each


class Operations:
    def __init__(
        self,
        table: Table,
        routing: Routing,
        machines: Machines,
        clock: Clock,
        *,
        has_quantities: bool,
    ) -> None:
        self.has_quantities = has_quantities  # here or among the orders
        self.table, self.routing, self.machines, self.clock = table, routing, machines, clock
        self.options = self._options()
        both = "duration" in table and "unit_time" in table
        self.durations = self._times("duration", needed=not both) if "duration" in table else None
        self.unit_times = None
        if "unit_time" in table and not (self.durations and all(self.durations)):
            self.unit_times = self._times("unit_time", needed=not both)
        elif not self.durations:
            self.durations = self._start_to_end()
        self.quantities = table.read("quantity", table.number) if self.unit_times else []
        self.setups = clock.spans(table, "setup") if "setup" in table else None
        self.waits = self._waits()
        self.families = table.names("family", needed=False) if "family" in table else None
        self._say_guesses()

    def of(self, order: Order) -> Iterable[Any]:
        """As `Instance` takes them."""
        rows = self.routing.rows_of[order.route]
        family, route = order.values.get("family", ""), list[Any]()
        if self._plain and not family:  # lazily, since a million pairs take much room
            machines, durations = (map(column.__getitem__, rows) for column in self._plain)
            return zip(machines, durations, strict=True)
        for row in rows:
            times, named = self._row_times(row, order, rows), self.options[row]
            if len(times) not in (1, len(named)):
                raise self.table.error(row, f"{len(times)} times for {len(named)} machines")
            if row not in self.routing.alternatives:
                route.append({"options": {}, "family": family, "wait": 0})
            for names, time in zip(named, cycle(times)):
                self._add_options(route[-1]["options"], row, order, names, time)
            for key, column in (("family", self.families), ("wait", self.waits)):
                if column and column[row]:
                    differs = route[-1][key] not in (column[row], 0, family)
                    if differs and row in self.routing.alternatives:
                        cause = f"another option of this step has another {key}"
                        raise self.table.error(row, cause)
                    route[-1][key] = column[row]
        for operation in route:
            if isinstance(operation, dict):
                operation["options"] = list(operation["options"].items())
        return route

    @cached_property
    def _plain(self) -> tuple[list[int], list[Exact]] | None:
        """Machines and durations by row, if each has one of both and nothing else."""
        extras = self.families, self.waits, self.setups, self.unit_times, self.routing.alternatives
        if any(extras) or not self.durations or not all(self.durations):
            return None
        times: list[Any] = self.durations
        names = list(chain.from_iterable(chain.from_iterable(self.options)))
        durations = list(chain.from_iterable(times))
        if not (len(names) == len(durations) == len(times) and all(map(any, self.options))):
            return None
        return list(map(self.machines.numbers.__getitem__, names)), durations

    def _say_guesses(self) -> None:
        table, note, has_quantities = self.table, self.table.reading.note, self.has_quantities
        if has_quantities and not self.unit_times and "duration" in table:
            if table.heading("duration").per != "lot":
                note(
                    f"{quoted(table.title('duration'))} is the time of the whole quantity; "
                    f"if it is per piece, say --column unit_time={table.title('duration')}"
                )
        elif self.unit_times and not has_quantities:
            note(f"without a quantity, {quoted(table.title('unit_time'))} is for one piece")
        if self.routing.alternatives:
            note("rows with the same step are alternatives, of which one is done")
        if self.setups:
            note(f"{quoted(table.title('setup'))} is added to each operation's duration")

    def _add_options(
        self, options: dict[int, Exact], row: int, order: Order, names: list[str], time: Exact
    ) -> None:
        for name in names:
            if self.machines.numbers[name] in options and row in self.routing.alternatives:
                raise self.table.error(
                    row,
                    f"job {quoted(order.route)} has this step on {quoted(name)} in an earlier "
                    f"{self.table.sheet.row_word} too; "
                    "remove the repeat, or number the steps apart",
                )
            options[self.machines.numbers[name]] = time

    def _row_times(self, row: int, order: Order, rows: list[int]) -> Times:
        times = self.durations and self.durations[row]
        if not times:
            if not (each := self.unit_times and self.unit_times[row]):
                raise self.table.error(row, "duration is empty, and so is the time per unit")
            quantity = self._quantity(row, order, rows)
            times = [self.table.reading.rounded(time * quantity) for time in each]
        setup = self.setups and self.setups[row]
        return [time + setup for time in times] if setup else times

    def _quantity(self, row: int, order: Order, rows: list[int]) -> Exact:
        own: Exact | None = self.quantities[row]
        ordered: Exact | None = order.values.get("quantity")
        if ordered is not None:
            if own is not None and order.name != order.route:
                self.table.reading.note("a routing's quantity is per piece of the order's quantity")
                return own * ordered
            return ordered if own is None else own
        of_rows = (self.quantities[each] for each in (row, *rows))
        quantity = next((each for each in of_rows if each is not None), None)
        if quantity is None and self.has_quantities:
            raise order.lacks("quantity", "quantity", partial(self.table.error, row))
        return 1 if quantity is None else quantity

    def _options(self) -> list[list[list[str]]]:
        table = self.table
        first = "machine" if "machine" in table else "group"
        named = self.machines.of_operations(
            table, first, needed=first == "group" or "group" not in table
        )
        if first == "machine" and None in named:  # where no machine is named, any of its group
            unnamed = copy(table)
            unnamed.rows = table.rows.where([not own for own in named])
            groups = iter(self.machines.of_operations(unnamed, "group", needed=True))
            named = [own or next(groups) for own in named]
        for column in (column for rank in table.ranked.get("alternative", ()) for column in rank):
            table.at["alternative"] = column
            others = self.machines.of_operations(table, "alternative", needed=False)
            named = [(own or []) + (more or []) for own, more in zip(named, others, strict=True)]
        return [own or [] for own in named]

    def _times(self, role: str, *, needed: bool) -> list[Times | None]:
        table, clock = self.table, self.clock

        def times(cell: Any) -> Times:
            is_one = not isinstance(cell, str) or is_numeric(cell) or typed_times.amounts(cell)
            parts = (
                [cell] if is_one else parts_of(cell, "|;" if "|" in cell or ";" in cell else ", ")
            )
            are_times = all(is_numeric(part) or typed_times.amounts(part) for part in parts)
            return [
                clock.span(table, role, part) for part in (parts if are_times and parts else [cell])
            ]

        return table.read(role, times, needed=needed)

    def _start_to_end(self) -> list[Times | None]:
        table, clock = self.table, self.clock
        starts, ends = (
            table.read(role, lambda cell: start_of(cell, table, clock), needed=True)
            for role in ("start", "end")
        )
        kinds = {is_numeric(cell) for role in ("start", "end") for cell in table.distinct(role)}
        if len(kinds) > 1:
            raise table.error(None, "start and end must be all numbers, or all dates")
        durations: list[Times | None] = []
        for row, (start, end) in enumerate(zip(starts, ends, strict=True)):
            if (length := (end or 0) - (start or 0)) < 0:
                raise table.error(row, "the end is before the start")
            durations.append(
                [clock.span(table, "end", length) if True in kinds else clock.of_seconds(length)]
            )
        return durations

    def _waits(self) -> list[Exact] | None:
        """The sum of all such columns, as of transport and of cooling."""
        table, columns = self.table, []
        for column in (column for rank in table.ranked.get("wait", ()) for column in rank):
            table.at["wait"] = column
            columns.append(self.clock.spans(table, "wait"))
        return [sum(filter(None, row)) for row in zip(*columns, strict=True)] if columns else None
