"""plan.xlsx: one schedule for the people who follow it."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from jsscore.model.arrays import Flags, Ticks
from jsscore.model.instance import flat_of, labels_of
from jsscore.model.schedule import Schedule, arrays_of
from jsscore.model.units import from_ticks
from jsscore.writers.dates import dates_of, has_dates
from jsscore.writers.rows import NAME_SEPARATOR, Loads, Rows, all_rows
from jsscore.writers.workbook import workbook

Columns: TypeAlias = dict[str, Sequence[Any]]


class Plan:
    def __init__(self, schedule: Schedule) -> None:
        self.shop, self.arrays = schedule.instance, arrays_of(schedule)
        self.flat, self.labels = flat_of(self.shop), labels_of(self.shop)
        self.dated = has_dates(schedule)
        self.unit = f" ({self.shop.unit}s)" if self.shop.unit else ""
        self.rows = all_rows(self.shop)
        self.held = {rows.kind: rows.names_by_operation(self.arrays) for rows in self.rows[1:]}
        self.kind_of = {name: rows.kind for rows in self.rows[1:] for name in rows.names}

    def file(self) -> bytes:
        tables = {
            "Orders": self._orders(),
            "Work lists": self._work_lists(),
            **{f"{rows.kind.title()} lists": self._resource_lists(rows) for rows in self.rows[1:]},
            "Loads": self._loads(),
        }
        return workbook(
            {title: [list(own), *zip(*own.values(), strict=True)] for title, own in tables.items()}
        )

    def _orders(self) -> Columns:
        flat, completions = self.flat, self.arrays.completions
        columns: Columns = {
            "job": self.shop.job_names,
            "release": self._instants(flat.release),
            "start": self._instants(np.minimum.reduceat(self.arrays.starts, flat.first[:-1])),
            "completion": self._instants(completions),
        }
        if flat.due is not None:
            against_due: Columns = {
                "due": self._instants(flat.due),
                f"lateness{self.unit}": flat.times(completions - flat.due),
                "late": ["late" if late else None for late in completions > flat.due],
            }
            for heading, cells in against_due.items():
                columns[heading] = cells if flat.undated is None else _only(~flat.undated, cells)
        if flat.cost.any():
            costs = np.add.reduceat(flat.cost[self.arrays.options], flat.first[:-1])
            columns["cost"] = self._costs(costs)
        for heading, cells in (*self.labels.of_orders().items(), *self.labels.columns.items()):
            while heading in columns:
                heading += " (order)"
            columns[heading] = cells
        return columns

    def _work_lists(self) -> Columns:
        """One after another, each in the order of its work."""
        arrays, flat = self.arrays, self.flat
        ops = arrays.order[np.argsort(arrays.machines[arrays.order], kind="stable")]
        columns = self._places(ops)
        if flat.setups:
            starts, setups = self._instants(arrays.setup_spans[0][ops]), arrays.setups[ops]
            columns["set-up from"] = _only(setups > 0, starts)
            columns[f"set-up{self.unit}"] = flat.times(setups)
        columns["start"] = self._instants(arrays.starts[ops])
        columns["end"] = self._instants(arrays.ends[ops])
        columns[f"duration{self.unit}"] = flat.times(arrays.durations[ops])
        for rows in self.rows[1:]:
            names = (self._needed(rows, op) for op in ops.tolist())
            columns[f"{rows.kind}s"] = [NAME_SEPARATOR.join(own) or None for own in names]
        if flat.cost.any():
            columns["cost"] = self._costs(flat.cost[arrays.options[ops]])
        return columns | self._remarks(ops)

    def _needed(self, rows: Rows, op: int) -> list[str]:
        """A replan knows an option by its needs, so these count even where they last no time."""
        resources = self.arrays.resources
        if resources is None or self.arrays.options[op] not in self.flat.option_needs:
            return self.held[rows.kind][op]
        chosen = (self.shop.resource_names[each] for each in resources[op].tolist() if each >= 0)
        return [name for name in chosen if self.kind_of[name] == rows.kind]

    def _resource_lists(self, rows: Rows) -> Columns:
        """Likewise, with the times for which each worker or tool is held."""
        booked = rows.bookings(self.arrays)
        order = np.argsort(booked.rows, kind="stable")
        ops, names = booked.ops[order], [rows.names[row] for row in booked.rows[order].tolist()]
        columns: Columns = {
            rows.kind: names,
            "from": self._instants(booked.begins[order]),
            "until": self._instants(booked.ends[order]),
            **self._places(ops),
        }
        if self.flat.setups:
            columns[f"set-up{self.unit}"] = self.flat.times(self.arrays.setups[ops])
        columns[f"work{self.unit}"] = self.flat.times(booked.work[order])
        if self.flat.n_slots > 1:
            columns["with"] = list(map(self._others, ops.tolist(), names))
        return columns | self._remarks(ops)

    def _others(self, op: int, name: str) -> str | None:
        others = (each for names in self.held.values() for each in names[op] if each != name)
        return NAME_SEPARATOR.join(others) or None

    def _places(self, ops: Ticks) -> Columns:
        shop, flat = self.shop, self.flat
        columns: Columns = {
            "machine": [shop.machine_names[each] for each in self.arrays.machines[ops].tolist()],
            "job": [shop.job_names[job] for job in flat.job[ops].tolist()],
            "step": (flat.step[ops] + 1).tolist(),
        }
        if flat.family:
            columns["family"] = [flat.family.get(op) for op in ops.tolist()]
        return columns

    def _remarks(self, ops: Ticks) -> Columns:
        flat = self.flat
        columns: Columns = {}
        if flat.kept:
            columns["kept"] = ["kept" if op in flat.kept else None for op in ops.tolist()]
        if self.labels.steps:
            columns["label"] = [self.labels.steps[op] for op in ops.tolist()]
        for heading, cells in self.labels.of_orders().items():
            columns[heading] = [cells[job] for job in flat.job[ops].tolist()]
        return columns

    def _loads(self) -> Columns:
        by_kind = [rows.loads(self.arrays) for rows in self.rows]
        loads = Loads(*map(np.concatenate, zip(*by_kind, strict=True)))
        columns: Columns = {"machine": self.shop.machine_names}
        if self.held:
            columns = {
                "name": [name for rows in self.rows for name in rows.names],
                "kind": [rows.kind for rows in self.rows for _ in rows.names],
            }
        return columns | {
            "operations": loads.operations.tolist(),
            f"work{self.unit}": self.flat.times(loads.work),
            f"set-ups{self.unit}": self.flat.times(loads.setups),
            f"open until the plan ends{self.unit}": self.flat.times(loads.open_time),
            "load, %": loads.percent.tolist(),
        }

    def _instants(self, ticks: Ticks) -> list[Any]:
        return dates_of(self.shop, ticks).tolist() if self.dated else self.flat.times(ticks)

    def _costs(self, costs: Ticks) -> list[int | float]:
        return [from_ticks(cost, self.flat.cost_scale) for cost in costs.tolist()]


def _only(shown: Flags, cells: Sequence[Any]) -> list[Any]:
    return [cell if is_shown else None for is_shown, cell in zip(shown, cells, strict=True)]
