"""A shop's machines, workers and tools as the rows of lists and charts, and what occupies them."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from jsscore.model.arrays import Floats, Indices, Ticks
from jsscore.model.calendars import OpenTime
from jsscore.model.instance import Instance, flat_of, labels_of
from jsscore.model.schedule_arrays import ScheduleArrays

Kind: TypeAlias = Literal["machine", "worker", "tool"]
NAME_SEPARATOR = " | "


class Bookings(NamedTuple):
    """An entry for each operation on a machine, or for each time that one holds a resource."""

    ops: Ticks
    rows: Indices
    begins: Ticks  # on a machine, that of the work; for a resource, that of any set-up
    ends: Ticks
    work: Ticks  # without set-ups and pauses


class Loads(NamedTuple):
    """By row, from time 0 until the plan ends."""

    operations: Ticks
    work: Ticks
    setups: Ticks
    open_time: Ticks

    @property
    def percent(self) -> Floats:
        """Of the open time."""
        shares: Floats = (self.work + self.setups) / np.maximum(self.open_time, 1)
        return np.round(100 * shares, 1)


@dataclass(frozen=True, eq=False)
class Rows:
    """All of one kind."""

    kind: Kind
    names: tuple[str, ...]
    calendars: list[OpenTime]  # whose owners are rows
    row_of_resource: Indices | None = None  # -1 for one of the other kind

    def bookings(self, arrays: ScheduleArrays) -> Bookings:
        if self.row_of_resource is None:
            ops = np.arange(len(arrays.starts))
            return Bookings(ops, arrays.machines, arrays.starts, arrays.ends, arrays.durations)
        holds = arrays.holds
        rows, work = self.row_of_resource[holds.resources], holds.worked - arrays.setups[holds.ops]
        own = rows >= 0
        return Bookings(holds.ops[own], rows[own], holds.begins[own], holds.ends[own], work[own])

    def loads(self, arrays: ScheduleArrays) -> Loads:
        booked, count = self.bookings(arrays), len(self.names)
        work, setups = np.zeros((2, count), np.int64)
        np.add.at(work, booked.rows, booked.work)
        np.add.at(setups, booked.rows, arrays.setups[booked.ops])
        makespan = int(arrays.completions.max())
        open_time = np.full(count, makespan)
        for calendar in self.calendars:
            open_time[calendar.owners] = calendar.open_until(makespan)
        return Loads(np.bincount(booked.rows, minlength=count), work, setups, open_time)

    def names_by_operation(self, arrays: ScheduleArrays) -> list[list[str]]:
        """In the order of its needs. A need that lasts no time calls nobody to the machine."""
        booked = self.bookings(arrays)
        names: list[list[str]] = [[] for _ in arrays.starts]
        for op, row in zip(booked.ops.tolist(), booked.rows.tolist(), strict=True):
            names[op].append(self.names[row])
        return names


def all_rows(shop: Instance) -> list[Rows]:
    """The machines come first."""
    return [Rows("machine", shop.machine_names, flat_of(shop).calendars), *resource_rows(shop)]


def resource_rows(shop: Instance) -> list[Rows]:
    """The workers and then the tools, each only if the shop has any."""
    is_tool = np.zeros(len(shop.resource_names), bool)
    is_tool[list(labels_of(shop).tools)] = True
    kinds: dict[Kind, Ticks] = {"worker": np.flatnonzero(~is_tool), "tool": np.flatnonzero(is_tool)}
    return [_of_resources(shop, kind, own) for kind, own in kinds.items() if len(own)]


def _of_resources(shop: Instance, kind: Kind, resources: Ticks) -> Rows:
    row_of = np.full(len(shop.resource_names), -1, np.int32)
    row_of[resources] = np.arange(len(resources))
    calendars = [
        replace(calendar, owners=rows)
        for calendar in flat_of(shop).resource_calendars
        if (rows := [row for row in row_of[calendar.owners].tolist() if row >= 0])
    ]
    return Rows(kind, tuple(shop.resource_names[each] for each in resources), calendars, row_of)
