"""Finds the operation, the machine and the resources that each row from the floor means."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from jsscore.errors import quoted, step_name
from jsscore.model.dates import SECONDS
from jsscore.model.instance import Instance, flat_of, labels_of, step_labels
from jsscore.model.units import Exact, rational
from jsscore.readers.floor import FloorRow, split_names
from jsscore.readers.tables.names import listing
from jsscore.replanning.context import Context
from jsscore.replanning.matching import Names


class Report(NamedTuple):
    """A time that is the old plan's but for rounding is exactly that."""

    machine: str
    resources: tuple[str, ...]  # in any order, and perhaps not all
    start: Exact | None
    end: Exact | None
    setup_start: Exact | None
    share: Exact | None  # of the work that is done
    row: FloorRow


class Step(NamedTuple):
    """An operation's number in today's shop and in the old one. Either may lack it."""

    op: int | None
    old_op: int | None


Reading = Callable[[FloorRow], Step | None]


class _Steps:
    """Finds a shop's operations by the text of a row."""

    def __init__(self, shop: Instance) -> None:
        self.flat, self.jobs, self.labels = flat_of(shop), Names(shop.job_names), step_labels(shop)
        pairs = zip(self.flat.job.tolist(), self.labels, strict=True)
        self._by_label = {pair: op for op, pair in enumerate(pairs)}

    def by_label(self, job: int | None, row: FloorRow) -> int | None:
        label = row.label or row.step
        op = self._by_label.get((-1 if job is None else job, label))
        if op is None and job is not None and label.isdecimal():
            # A spreadsheet turns the label "0010" into the number 10.
            ops = range(*self.flat.first[job : job + 2])
            return next(
                (op for op in ops if self.labels[op].lstrip("0") == label.lstrip("0")), None
            )
        return op

    def by_place(self, job: int | None, row: FloorRow) -> int | None:
        if job is None or not (row.step.isdecimal() and len(row.step) < 9):
            return None
        op = int(self.flat.first[job]) + int(row.step) - 1
        return op if self.flat.first[job] <= op < self.flat.first[job + 1] else None


class Reports:
    """`of` is by today's operation, and `of_gone` by those of the old plan that are no more."""

    def __init__(self, context: Context, rows: list[FloorRow]) -> None:
        self._context, self.of, self.of_gone = context, dict[int, Report](), dict[int, Report]()
        self.has_setups = any(row.setup_start is not None for row in rows)
        self._today = _Steps(context.shop)
        self._then = context.old and _Steps(context.old.shop)
        self._new_op = {old: op for op, old in context.old_op.items()}
        self._matched_jobs = set(context.jobs.values())
        old_shop = context.old.shop if context.old else context.shop
        self._old_machines, self._old_resources = map(
            Names, (old_shop.machine_names, old_shop.resource_names)
        )
        self._resource_names = {*context.shop.resource_names, *old_shop.resource_names}
        steps = max(([*map(each, rows)] for each in self._readings()), key=self._fit(rows))
        for row, step in zip(rows, steps, strict=True):
            if step:
                self._add(row, step)
            else:
                self._leave_out(row)

    def _readings(self) -> list[Reading]:
        """A table's steps are all labels, of the old plan or of today, or else all places."""

        def reading(
            find: Callable[[_Steps, int | None, FloorRow], int | None], order: int
        ) -> Reading:
            def step(row: FloorRow) -> Step | None:
                old_job, job = self._jobs(row)
                old_op = self._then and find(self._then, old_job, row)
                op = find(self._today, job, row)
                found = (
                    None if old_op is None else Step(self._new_op.get(old_op), old_op),
                    None if op is None else Step(op, self._context.old_op.get(op)),
                )
                return next(filter(None, found[::order]), None)

            return step

        return [
            reading(_Steps.by_label, 1),
            reading(_Steps.by_label, -1),
            reading(_Steps.by_place, 1),
        ]

    def _jobs(self, row: FloorRow) -> tuple[int | None, int | None]:
        """The old plan's and today's. Its work lists have the old names of orders without any."""
        old_job = self._then and self._then.jobs.find(row.job)
        job = self._today.jobs.find(row.job)
        if old_job is None:
            return None, job
        is_renamed = job in self._matched_jobs or old_job in self._context.jobs
        return old_job, self._context.jobs.get(old_job) if is_renamed else job

    def _fit(self, rows: list[FloorRow]) -> Callable[[list[Step | None]], tuple[int, int]]:
        """How many rows a reading finds, and how many of those on one of their machines."""
        context, flat = self._context, self._context.flat

        def suits(row: FloorRow, step: Step) -> bool:
            if step.op is None:
                old = context.old and context.old.machines[step.old_op or 0]
                return self._old_machines.find(row.machine) == old
            machine = context.machines.find(row.machine)
            return machine is not None and flat.option_on(step.op, machine) is not None

        return lambda steps: (
            len(set(steps) - {None}),
            sum(suits(row, step) for row, step in zip(rows, steps, strict=True) if step),
        )

    def _leave_out(self, row: FloorRow) -> None:
        context, (_, job) = self._context, self._jobs(row)
        if job is not None and row.start is not None and row.start < context.now:
            labels = self._today.labels[slice(*context.flat.first[job : job + 2])]
            raise row.error(
                f"job {quoted(row.job)} has no step {quoted(row.step)}; it has {listing(labels)}"
            )
        context.notes.add(
            "in the floor's table but not in the shop, so left out", step_name(row.job, row.step)
        )

    def _add(self, row: FloorRow, step: Step) -> None:
        context, name = self._context, step_name(row.job, row.label or row.step)
        planned = (
            context.old.entries[step.old_op] if context.old and step.old_op is not None else None
        )
        times = [row.start, row.end, row.setup_start]
        if planned:
            # Dates are written to the second.
            near = Fraction(bool(context.shop.unit), 2 * SECONDS[context.shop.unit or "second"])
            pairs = zip(times, (planned.start, planned.end, planned.fact.setup_start), strict=True)
            times = [own if t is not None and -near <= t - own <= near else t for t, own in pairs]
        start, end, setup_start = times
        has_begun = start is not None and start < context.now
        if start is not None and end is not None and end < start:
            if has_begun and not (planned and end == planned.end):
                raise row.error(f"{name} ends before it starts")
            end = None  # only the start has been corrected
        if not has_begun and (row.pieces or row.share):
            raise row.error(f"{name} is partly done, so it needs a start before now")
        machine = row.machine or (planned.machine if planned else self._only_machine(row, step))
        report = Report(machine, (), start, end, setup_start, None, row)
        if has_begun and step.op is not None:
            if context.machines.find(machine) is None and self._old_machines.find(machine) is None:
                raise row.error(f"{name} has begun, but the shop has no machine {quoted(machine)}")
            share = self._share(row, step.op, name)
            report = report._replace(resources=self._resources(row, name), share=share)
        reports, key = (self.of_gone, step.old_op) if step.op is None else (self.of, step.op)
        if reports.setdefault(key or 0, report)[:-1] != report[:-1]:
            raise row.error(f"{name} stands twice, and the rows differ")

    def _only_machine(self, row: FloorRow, step: Step) -> str:
        flat, op = self._context.flat, step.op or 0
        machines = set(flat.machine[slice(*flat.first_option[op : op + 2])].tolist())
        if len(machines) > 1 and row.start is not None:
            raise row.error(f"{self._context.name(op)} can run on several machines; say on which")
        return self._context.shop.machine_names[min(machines)]

    def _resources(self, row: FloorRow, name: str) -> tuple[str, ...]:
        """A shop without workers and tools has no use for them."""
        if not self._resource_names:
            return ()
        cells = row.workers_and_tools
        names = [each for cell in cells for each in split_names(cell, self._resource_names)]
        for each in names:
            if (
                self._context.resources.find(each) is None
                and self._old_resources.find(each) is None
            ):
                cause = f"the shop has no worker or tool {quoted(each)}"
                raise row.error(f"{name} has begun, but {cause}")
        return tuple(names)

    def _share(self, row: FloorRow, op: int, name: str) -> Exact | None:
        if row.pieces is None:
            return row.share
        quantities = labels_of(self._context.shop).quantities
        quantity = quantities[self._context.flat.job[op]] if quantities else None
        if not isinstance(quantity, int | float) or quantity <= 0:
            raise row.error(
                f"{name} has pieces done, but its order has no quantity; give per cent done instead"
            )
        return min(Fraction(row.pieces) / rational(quantity), 1)
