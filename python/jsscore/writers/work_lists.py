"""The lists of plan.xlsx that machines, workers and tools follow.

Each sheet is one plain table, since planners edit it and hand it back as what has begun. It has
the lists one after another, each in the order of its work, and then all that has finished.
"""

import re

import numpy as np

from jsscore.model.arrays import Flags, Ticks
from jsscore.model.instance import labels_of, step_labels
from jsscore.model.schedule import Schedule, arrays_of
from jsscore.model.stamps import STAMP, stamp_of
from jsscore.writers.plan_cells import Cells, Columns, Sheet, only
from jsscore.writers.rows import NAME_SEPARATOR, Rows, resource_rows

# A spreadsheet would show "010" as 10, and a long number as 1.23457E+11.
_PLAIN_NUMBER = re.compile("0|[1-9][0-9]{0,7}")


class WorkLists:
    def __init__(self, schedule: Schedule, cells: Cells) -> None:
        self.shop, self.arrays, self.cells = schedule.instance, arrays_of(schedule), cells
        self.flat, self.labels = self.arrays.flat, labels_of(self.shop)
        self.resources = resource_rows(self.shop)
        self.held = {rows.kind: rows.names_by_operation(self.arrays) for rows in self.resources}
        self.kind_of = {name: rows.kind for rows in self.resources for name in rows.names}
        self.steps = [
            int(label) if _PLAIN_NUMBER.fullmatch(label) else label
            for label in step_labels(self.shop)
        ]

    def sheets(self) -> dict[str, Sheet]:
        held = {f"{rows.kind.title()} lists": self._of_resources(rows) for rows in self.resources}
        return {"Work lists": self._of_machines(), **held}

    def _of_machines(self) -> Sheet:
        arrays, flat, cells = self.arrays, self.flat, self.cells
        finished, ops = self._finished(arrays.order, arrays.ends[arrays.order]), arrays.order
        order = np.lexsort((arrays.machines[ops], finished))
        ops, finished = ops[order], finished[order]
        columns = self._identities(ops)
        if flat.setups:
            starts = cells.instants(arrays.setup_spans[0][ops])
            columns["set-up from"] = only(arrays.setups[ops] > 0, starts)
        columns["start"] = cells.instants(arrays.starts[ops])
        columns["end"] = cells.instants(arrays.ends[ops])
        for rows in self.resources:
            names = (self._needed(rows, op) for op in ops.tolist())
            columns[f"{rows.kind}s"] = [NAME_SEPARATOR.join(own) or None for own in names]
        columns |= self._states(ops, finished)
        columns["pieces done" if self.labels.quantities else "per cent done"] = [None] * len(ops)
        details = self._details(ops, "duration", arrays.durations[ops])
        if flat.cost.any():
            details["cost"] = cells.costs(flat.cost[arrays.options[ops]])
        stamped = ("machine", "start", "end", "set-up from", "workers", "tools")
        by_row = zip(*(columns[heading] for heading in stamped if heading in columns), strict=True)
        details[STAMP] = list(map(stamp_of, by_row))
        return self._sheet("machine", columns, details, finished)

    def _of_resources(self, rows: Rows) -> Sheet:
        """With the times for which each worker or tool is held."""
        booked = rows.bookings(self.arrays)
        finished = self._finished(booked.ops, booked.ends)
        order = np.lexsort((booked.rows, finished))
        ops, names = booked.ops[order], [rows.names[row] for row in booked.rows[order].tolist()]
        columns: Columns = {
            rows.kind: names,
            "from": self.cells.instants(booked.begins[order]),
            "until": self.cells.instants(booked.ends[order]),
            **self._identities(ops),
        }
        if self.flat.n_slots > 1:
            columns["with"] = list(map(self._others, ops.tolist(), names))
        columns |= self._states(ops, finished[order])
        details = self._details(ops, "work", booked.work[order])
        return self._sheet(rows.kind, columns, details, finished)

    def _sheet(self, kind: str, columns: Columns, details: Columns, finished: Flags) -> Sheet:
        printout = self.cells.printout(
            f"Work list of the {kind} below,",
            optional=details.keys(),
            unprinted={"cost", STAMP},
            rows=int((~finished).sum()),
            by_owner=True,
        )
        return Sheet(columns | details, printout)

    def _finished(self, ops: Ticks, ends: Ticks) -> Flags:
        finished: Flags = self.flat.begun[ops] & (ends <= self.flat.now)
        return finished

    def _identities(self, ops: Ticks) -> Columns:
        shop, jobs = self.shop, self.flat.job[ops].tolist()
        return {
            "machine": [shop.machine_names[each] for each in self.arrays.machines[ops].tolist()],
            "job": [shop.job_names[job] for job in jobs],
            "step": [self.steps[op] for op in ops.tolist()],
            **{name: [own[job] for job in jobs] for name, own in self.labels.of_orders().items()},
        }

    def _states(self, ops: Ticks, finished: Flags) -> Columns:
        if not self.flat.kept:
            return {}
        kept = np.isin(ops, list(self.flat.kept))
        states = np.select([finished, self.flat.begun[ops]], ["finished", "running"], "frozen")
        return {"state": only(kept, states.tolist())}

    def _details(self, ops: Ticks, heading: str, work: Ticks) -> Columns:
        """What the paper can do without."""
        flat, unit = self.flat, self.cells.unit
        columns: Columns = {}
        if flat.family:
            columns["family"] = [flat.family.get(op) for op in ops.tolist()]
        if flat.setups:
            columns[f"set-up{unit}"] = flat.times(self.arrays.setups[ops])
        return columns | {f"{heading}{unit}": flat.times(work)}

    def _needed(self, rows: Rows, op: int) -> list[str]:
        """A replan knows an option by its needs, so these count even where they last no time."""
        resources = self.arrays.resources
        if resources is None or self.arrays.options[op] not in self.flat.option_needs:
            return self.held[rows.kind][op]
        chosen = (self.shop.resource_names[each] for each in resources[op].tolist() if each >= 0)
        return [name for name in chosen if self.kind_of[name] == rows.kind]

    def _others(self, op: int, name: str) -> str | None:
        others = (each for names in self.held.values() for each in names[op] if each != name)
        return NAME_SEPARATOR.join(others) or None
