"""What has begun by now: according to an old plan, or to a table from the floor."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from jsscore.errors import ReadError, quoted
from jsscore.model.dates import SECONDS
from jsscore.model.instance import Instance, flat_of
from jsscore.model.schedule import Schedule, arrays_of
from jsscore.model.units import Exact, Number
from jsscore.readers.reading import Reading
from jsscore.readers.sheets.cells import as_name, spelling
from jsscore.readers.shops import sheets_of
from jsscore.readers.tables.clock import Clock
from jsscore.readers.tables.headings import MAX_TITLE_ROWS, roles_named
from jsscore.readers.tables.table import Table

_ROLES = ("job", "step", "machine", "start", "end")


class Entry(NamedTuple):
    """An operation of an old plan or of a table, in today's times."""

    job: str
    step: int  # from 0
    machine: str
    start: Exact
    end: Exact | None = None
    has_begun: bool = True  # it, its set-up, or something that waits for it


def planned(old: Schedule, now: Exact, today: Callable[[Number], Exact]) -> list[Entry]:
    """Every operation, each after those that it waits for."""
    shop, flat, arrays = old.instance, flat_of(old.instance), arrays_of(old)
    starts, ends, setups = (
        list(map(today, flat.times(ticks)))
        for ticks in (arrays.starts, arrays.ends, arrays.setup_spans[0])
    )
    begun = np.array([setup < now for setup in setups] + [False])  # the last stands for none
    order, jobs = arrays.order.tolist(), flat.job.tolist()
    for op in reversed(order):
        if begun[op]:
            is_first = flat.step[op] == 0
            parts = flat.last[list(flat.parts.get(jobs[op], ()))]
            begun[parts if is_first else op - 1] = begun[arrays.previous[op]] = True
    machines = arrays.machines.tolist()
    return [
        Entry(
            shop.job_names[jobs[op]],
            int(flat.step[op]),
            shop.machine_names[machines[op]],
            starts[op],
            ends[op],
            bool(begun[op]),
        )
        for op in order
    ]


def reported(
    source: Any, shop: Instance, now: Exact, plan: list[Entry], reading: Reading
) -> list[Entry]:
    """The rows that start before now. An end counts only where it is not the plan's."""
    table = _table(source, reading)
    clock = Clock(reading, [table], {"origin": shop.origin, "unit": shop.unit})
    jobs, machines = (
        table.read(role, _finder(names), needed=True)
        for role, names in (("job", shop.job_names), ("machine", shop.machine_names))
    )
    steps = table.read("step", _step, needed=True)
    starts, ends = clock.instants(table, "start"), clock.instants(table, "end")
    table.report()
    old = {entry[:2]: entry for entry in plan}
    near = Fraction(bool(shop.unit), 2 * SECONDS[shop.unit or "second"])  # dates are in seconds
    entries: dict[tuple[str, int], Entry] = {}
    for row, (job, step, machine, start, end) in enumerate(
        zip(jobs, steps, machines, starts, ends, strict=True)
    ):
        key = str(job), step or 0
        before = old.get(key)
        if before and start is not None and -near <= start - before.start <= near:
            start = before.start
        if before and end is not None and -near <= end - (before.end or 0) <= near:
            end = None
        if start is None or start >= now:
            continue
        if start < 0 or key in entries or (end is not None and end < start):
            cause = (
                "starts before time 0"
                if start < 0
                else "stands twice"
                if key in entries
                else "ends before it starts"
            )
            raise table.error(row, f"job {quoted(job)}, step {key[1] + 1} {cause}")
        entries[key] = Entry(*key, str(machine), start, end)
    return sorted(entries.values(), key=lambda entry: (entry.start, entry.step))


def _table(source: Any, reading: Reading) -> Table:
    # The orders of plan.xlsx carry the user's own headings, which may look like those wanted here.
    for sheet in sorted(sheets_of(source, reading), key=lambda sheet: sheet.title != "Work lists"):
        for at, row in enumerate(sheet.rows[:MAX_TITLE_ROWS]):
            if roles_named(row.cells, {}) >= set(_ROLES[:-1]):
                return Table(sheet, at, _ROLES, reading)
    raise ReadError(
        f"{reading.place}: what has begun needs the headings job, step, machine and start, "
        "and perhaps end, as the work lists of plan.xlsx have them"
    )


def _finder(names: tuple[str, ...]) -> Callable[[Any], str]:
    """A name that the shop lacks stays as it is."""
    known, exact = {spelling(name): name for name in names}, set(names)
    return lambda cell: (
        name if (name := as_name(cell)) in exact else known.get(spelling(name), name)
    )


def _step(cell: Any) -> int:
    if not (str(cell).isdecimal() and 0 < len(str(cell).lstrip("0")) < 9):
        raise ValueError(f"{quoted(cell)} is not a place in the job's route, counted from 1")
    return int(cell) - 1
