"""The column "earliest start", which holds for its step."""

from collections.abc import Iterable

from jsscore.errors import quoted
from jsscore.model.units import Exact
from jsscore.readers.tables.clock import Clock
from jsscore.readers.tables.orders import Order, dates_of
from jsscore.readers.tables.routing import Routing
from jsscore.readers.tables.table import Table


def step_releases(
    table: Table, routing: Routing, orders: Iterable[Order], clock: Clock
) -> dict[int, Exact]:
    """By a step's first row, where it is later than its job's release.

    A job without a release of its own gets the earliest start of the steps that begin it.
    """
    if "earliest_start" not in table:
        return {}
    times, releases = dates_of(table, "earliest_start", clock), dict[int, Exact]()
    for order in orders:
        own: dict[int, Exact] = {}
        for row in routing.rows_of[order.route]:
            if row not in routing.alternatives:
                step = row
            if times[row] is not None and own.setdefault(step, times[row]) != times[row]:
                cause = "another option of this step has another earliest start"
                raise table.column_error(row, "earliest_start", cause)
        first, *others = routing.first_rows(order.route)
        beginnings = [first, *(row for row in others if routing.follows.get(row) == ())]
        release = order.values.setdefault("release", min(own.get(row, 0) for row in beginnings))
        releases |= {row: time for row, time in own.items() if time > release}
    if releases:
        table.reading.note(
            f"{quoted(table.title('earliest_start'))} holds for its step; "
            f"if it is for the whole job, say --column release={table.title('earliest_start')}"
        )
    return releases
