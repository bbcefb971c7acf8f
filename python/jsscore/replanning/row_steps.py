"""Finds the operation that each row from the floor means."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from jsscore.model.instance import Instance, flat_of, step_labels
from jsscore.readers.floor import FloorRow
from jsscore.replanning.context import Context
from jsscore.replanning.matching import Names


class Step(NamedTuple):
    """An operation's number in today's shop and in the old one. Either may lack it."""

    op: int | None
    old_op: int | None


class _Index:
    """Of one shop's jobs and operations."""

    def __init__(self, shop: Instance) -> None:
        self.flat, self.jobs = flat_of(shop), Names(shop.job_names)
        labelled = list(enumerate(zip(self.flat.job.tolist(), step_labels(shop), strict=True)))
        # A spreadsheet turns the label "0010" into the number 10.
        self._by_label = {(job, label.lstrip("0")): op for op, (job, label) in labelled}
        self._by_label |= {pair: op for op, pair in labelled}

    def by_label(self, job: int, row: FloorRow) -> int | None:
        label = row.label or row.step
        return self._by_label.get((job, label), self._by_label.get((job, label.lstrip("0"))))

    def by_place(self, job: int, row: FloorRow) -> int | None:
        if not (row.step.isdecimal() and len(row.step) < 9):
            return None
        op = int(self.flat.first[job]) + int(row.step) - 1
        return op if self.flat.first[job] <= op < self.flat.first[job + 1] else None


Find: TypeAlias = Callable[[_Index, int, FloorRow], int | None]


class RowSteps:
    def __init__(self, context: Context) -> None:
        self._context, self._today = context, _Index(context.shop)
        self._then = _Index(context.old.shop) if context.old else None
        self._matched_jobs = set(context.jobs.values())

    def of(self, rows: list[FloorRow]) -> list[Step | None]:
        """A table's steps are all labels, of the old plan or of today, or else all places.

        That reading holds which finds the most operations, and then the most on their machines.
        """

        def fit(steps: list[Step | None]) -> tuple[int, int]:
            found = [(row, step) for row, step in zip(rows, steps, strict=True) if step]
            return len({step for _, step in found}), sum(self._suits(*pair) for pair in found)

        readings = ((_Index.by_label, True), (_Index.by_label, False), (_Index.by_place, True))
        return max(([self._step(row, *each) for row in rows] for each in readings), key=fit)

    def jobs(self, row: FloorRow) -> tuple[int | None, int | None]:
        """The old plan's and today's. Its work lists have the old names of orders without any."""
        old_job = self._then.jobs.find(row.job) if self._then else None
        job = self._today.jobs.find(row.job)
        if old_job is not None and (job in self._matched_jobs or old_job in self._context.jobs):
            job = self._context.jobs.get(old_job)
        return old_job, job

    def _step(self, row: FloorRow, find: Find, old_first: bool) -> Step | None:
        context, (old_job, job), then, today = self._context, self.jobs(row), None, None
        if (
            self._then
            and old_job is not None
            and (op := find(self._then, old_job, row)) is not None
        ):
            then = Step(context.new_op.get(op), op)
        if job is not None and (op := find(self._today, job, row)) is not None:
            today = Step(op, context.old_op.get(op))
        return (then or today) if old_first else (today or then)

    def _suits(self, row: FloorRow, step: Step) -> bool:
        context = self._context
        machine = context.machines.find(row.machine)
        if machine is not None and step.op is not None:
            return context.flat.option_on(step.op, machine) is not None
        planned = context.old_entry(step.old_op)
        return planned is not None and context.machines.find(planned.machine) == machine
