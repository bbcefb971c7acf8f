"""plan.xlsx: one schedule for the people who follow it."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from jsscore.model.arrays import Ticks
from jsscore.model.instance import flat_of, labels_of
from jsscore.model.schedule import Schedule, arrays_of
from jsscore.writers.dates import dates_of, has_dates
from jsscore.writers.workbook import workbook

Columns: TypeAlias = dict[str, Sequence[Any]]


class Plan:
    def __init__(self, schedule: Schedule) -> None:
        self.shop, self.arrays = schedule.instance, arrays_of(schedule)
        self.flat, self.labels = flat_of(self.shop), labels_of(self.shop)
        self.dated = has_dates(schedule)
        self.unit = f" ({self.shop.unit}s)" if self.shop.unit else ""

    def file(self) -> bytes:
        tables = {
            "Orders": self._orders(),
            "Work lists": self._work_lists(),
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
            "start": self._instants(self.arrays.starts[flat.first[:-1]]),
            "completion": self._instants(completions),
        }
        if flat.due is not None:
            columns["due"] = self._instants(flat.due)
            columns[f"lateness{self.unit}"] = flat.times(completions - flat.due)
            columns["late"] = ["late" if late else None for late in completions > flat.due]
        for heading, cells in (*self.labels.of_orders().items(), *self.labels.columns.items()):
            while heading in columns:
                heading += " (order)"
            columns[heading] = cells
        return columns

    def _work_lists(self) -> Columns:
        """One after another, each in the order of its work."""
        arrays, flat = self.arrays, self.flat
        ops = arrays.order[np.argsort(arrays.machines[arrays.order], kind="stable")]
        columns: Columns = {
            "machine": [self.shop.machine_names[each] for each in arrays.machines[ops].tolist()],
            "job": [self.shop.job_names[job] for job in flat.job[ops].tolist()],
            "step": (flat.step[ops] + 1).tolist(),
        }
        if flat.family:
            columns["family"] = [flat.family.get(op) for op in ops.tolist()]
        if flat.setups:
            starts, setups = self._instants(arrays.setup_spans[0][ops]), arrays.setups[ops]
            columns["set-up from"] = [
                at if time else None for at, time in zip(starts, setups, strict=True)
            ]
            columns[f"set-up{self.unit}"] = flat.times(setups)
        columns["start"] = self._instants(arrays.starts[ops])
        columns["end"] = self._instants(arrays.ends[ops])
        columns[f"duration{self.unit}"] = flat.times(arrays.durations[ops])
        if flat.kept:
            columns["kept"] = ["kept" if op in flat.kept else None for op in ops.tolist()]
        if self.labels.steps:
            columns["label"] = [self.labels.steps[op] for op in ops.tolist()]
        for heading, cells in self.labels.of_orders().items():
            columns[heading] = [cells[job] for job in flat.job[ops].tolist()]
        return columns

    def _loads(self) -> Columns:
        arrays, count = self.arrays, self.shop.n_machines
        makespan = int(arrays.completions.max())
        work, setups = np.zeros((2, count), np.int64)
        np.add.at(work, arrays.machines, arrays.durations)
        np.add.at(setups, arrays.machines, arrays.setups)
        open_time = np.full(count, makespan)
        for calendar in self.flat.calendars:
            open_time[calendar.owners] = calendar.open_until(makespan)
        return {
            "machine": self.shop.machine_names,
            "operations": np.bincount(arrays.machines, minlength=count).tolist(),
            f"work{self.unit}": self.flat.times(work),
            f"set-ups{self.unit}": self.flat.times(setups),
            f"open until the plan ends{self.unit}": self.flat.times(open_time),
            "load, %": np.round(100 * ((work + setups) / np.maximum(open_time, 1)), 1).tolist(),
        }

    def _instants(self, ticks: Ticks) -> list[Any]:
        return dates_of(self.shop, ticks).tolist() if self.dated else self.flat.times(ticks)
