"""What has begun by now: according to an old plan, or to a table from the floor."""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from itertools import chain
from typing import Any

from jsscore.errors import ReadError, quoted
from jsscore.model.dates import SECONDS
from jsscore.model.instance import Instance, flat_of
from jsscore.model.schedule import Schedule, arrays_of
from jsscore.model.schedule_arrays import ScheduleArrays
from jsscore.model.units import Exact, Number
from jsscore.readers.reading import Reading
from jsscore.readers.sheets.cells import as_name, spelling
from jsscore.readers.shops import sheets_of
from jsscore.readers.tables.clock import Clock
from jsscore.readers.tables.headings import MAX_TITLE_ROWS, roles_named
from jsscore.readers.tables.table import Table
from jsscore.replanning.entry import Entry

_ESSENTIAL_ROLES = ("job", "step", "machine", "start")
_RESOURCE_ROLES = ("worker", "tool")


def planned(old: Schedule, now: Exact, today: Callable[[Number], Exact]) -> list[Entry]:
    """Every operation, each after those that it waits for."""
    shop, flat, arrays = old.instance, flat_of(old.instance), arrays_of(old)
    starts, ends, setups = (
        list(map(today, flat.times(ticks)))
        for ticks in (arrays.starts, arrays.ends, arrays.setup_spans[0])
    )
    begun = _with_all_they_wait_for(arrays, [op for op, time in enumerate(setups) if time < now])
    jobs, machines, choices = flat.job.tolist(), arrays.machines.tolist(), arrays.choices.tolist()
    resources = list(chain.from_iterable(old.resources))
    return [
        Entry(
            shop.job_names[jobs[op]],
            int(flat.step[op]),
            shop.machine_names[machines[op]],
            starts[op],
            ends[op],
            op in begun,
            choices[op],
            tuple(shop.resource_names[each] for each in resources[op]),
        )
        for op in arrays.order.tolist()
    ]


def _with_all_they_wait_for(arrays: ScheduleArrays, ops: list[int]) -> set[int]:
    """In their jobs, on their machines, and for their workers and tools."""
    holds, holder = arrays.holds, dict[int, int]()
    earlier_holders: dict[int, list[int]] = defaultdict(list)
    for op, resource in zip(holds.ops.tolist(), holds.resources.tolist(), strict=True):
        earlier_holders[op].append(holder.get(resource, -1))
        holder[resource] = op
    found, waiting, previous = set(), list(ops), arrays.previous.tolist()
    while waiting:
        if (op := waiting.pop()) >= 0 and op not in found:
            found.add(op)
            waiting += (*arrays.flat.predecessors(op), previous[op], *earlier_holders.get(op, ()))
    return found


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
    resources = _resources(table, shop.resource_names)
    table.report()
    if table.sheet.title != "Work lists":
        _refuse_ambiguous_steps(table, shop, list(zip(jobs, steps, strict=True)))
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
        entry = Entry(*key, str(machine), start, end, reported=resources[row])
        if before:
            choice = before.choice if before.machine == machine else -1
            entry = entry._replace(choice=choice, planned=before.planned)
        entries[key] = entry
    return sorted(entries.values(), key=lambda entry: (entry.start, entry.step))


def _refuse_ambiguous_steps(table: Table, shop: Instance, rows: list[tuple[Any, Any]]) -> None:
    """A table's steps may have been sorted by "after step", so their numbers are out of order."""
    labels = dict(zip(shop.job_names, shop.labels.get("steps", ()), strict=False))
    for row, (job, step) in enumerate(rows):
        own = labels.get(job, ())
        numbers = [int(label) for label in own if label and label.isdecimal()]
        if numbers != sorted(numbers) and str(step + 1) in own and own.index(str(step + 1)) != step:
            raise table.error(
                row,
                f"step {step + 1} of job {quoted(job)} may be the one with that label or the one "
                "in that place of the route; give the rows in the work lists of plan.xlsx",
            )


def _table(source: Any, reading: Reading) -> Table:
    # The orders of plan.xlsx carry the user's own headings, which may look like those wanted here.
    for sheet in sorted(sheets_of(source, reading), key=lambda sheet: sheet.title != "Work lists"):
        for at, row in enumerate(sheet.rows[:MAX_TITLE_ROWS]):
            if roles_named(row.cells, {}) >= set(_ESSENTIAL_ROLES):
                return Table(sheet, at, (*_ESSENTIAL_ROLES, "end", *_RESOURCE_ROLES), reading)
    raise ReadError(
        f"{reading.place}: what has begun needs the headings job, step, machine and start, "
        "and perhaps end, as the work lists of plan.xlsx have them"
    )


def _resources(table: Table, names: tuple[str, ...]) -> list[tuple[str, ...]]:
    """By row. A shop without workers and tools has no use for them."""
    find, known = _finder(names), set(names)

    def listed(cell: Any) -> list[str]:
        if (whole := find(cell)) in known:
            return [whole]
        return [find(part.strip()) for part in whole.split("|") if part.strip()]

    if not names:
        return [()] * len(table.rows)
    rows = zip(*(table.read(role, listed) for role in _RESOURCE_ROLES), strict=True)
    return [tuple(name for cell in row for name in cell or ()) for row in rows]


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
