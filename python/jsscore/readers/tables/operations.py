"""The rows of the operations: their machines, and what they take there."""

from copy import copy
from functools import cached_property
from itertools import chain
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
        is_by_piece = "cost" in table and table.heading("cost").per == "piece"
        self.counts_pieces = bool(self.unit_times) or is_by_piece or _has_transfers(table)
        self.quantities = table.read("quantity", table.number) if self.counts_pieces else []
        self.setups = clock.spans(table, "setup") if "setup" in table else None
        self.waits = self._waits()
        self.families = table.names("family", needed=False) if "family" in table else None
        self._say_guesses()

    @cached_property
    def plain(self) -> tuple[list[int], list[Exact]] | None:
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

    def times_of(self, row: int, order: Order) -> Times:
        """For the order's whole quantity, and with the row's set-up."""
        times = self.durations and self.durations[row]
        if not times:
            if not (each := self.unit_times and self.unit_times[row]):
                raise self.table.error(row, "duration is empty, and so is the time per unit")
            quantity = self.quantity_of(row, order)
            times = [self.table.reading.rounded(time * quantity) for time in each]
        setup = self.setups and self.setups[row]
        return [time + setup for time in times] if setup else times

    def quantity_of(self, row: int, order: Order) -> Exact:
        own: Exact | None = self.quantities[row]
        ordered: Exact | None = order.values.get("quantity")
        if ordered is not None:
            if own is not None and order.name != order.route:
                self.table.reading.note("a routing's quantity is per piece of the order's quantity")
                return own * ordered
            return ordered if own is None else own
        of_rows = map(self.quantities.__getitem__, chain([row], self.routing.rows_of[order.route]))
        quantity = next((each for each in of_rows if each is not None), None)
        if quantity is None and self.has_quantities:
            table, blank = order.blanks.get("quantity", (self.table, row))
            raise table.error(blank, f"job {quoted(order.name)} has no quantity, while others have")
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
        for _ in table.each_column("alternative"):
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
        columns = [self.clock.spans(self.table, "wait") for _ in self.table.each_column("wait")]
        return [sum(filter(None, row)) for row in zip(*columns, strict=True)] if columns else None


def _has_transfers(table: Table) -> bool:
    return "transfer_batch" in table and any(table.distinct("transfer_batch"))
