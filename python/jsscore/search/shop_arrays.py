"""An instance in the form that the core's `Shop` copies."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from jsscore.model.arrays import Indices, Ticks
from jsscore.model.calendars import OpenTime
from jsscore.model.flat import Flat

# A calendar's table of breaks reaches this many times as far as its machines' work is likely to,
# but has at most this many for each option. Times beyond it cost more, and are as exact.
TABLE_REACH, BREAKS_AN_OPTION = 4, 16


class SetupArrays(NamedTuple):
    n_families: int  # 0 stands for the start
    n_tables: int  # 0 is empty
    family: Ticks  # by operation
    table: Ticks  # by machine
    first_family: Ticks  # by machine: the one that it is set up for
    spent: int  # already
    keys: Ticks  # (table × families + from) × families + to, in order
    times: Ticks


class CalendarArrays(NamedTuple):
    period: int
    open: Ticks
    closed: Ticks
    pausing: bool
    n_breaks: int  # of those that the period makes, to be tabulated


class ShopArrays(NamedTuple):
    first: Indices
    first_option: Indices
    machine: Ticks  # numbered by first use, so that neither unused ones nor their numbers matter
    duration: Ticks
    shortest: Ticks
    remaining: Ticks  # after each operation's shortest option
    wait: Ticks
    release: Ticks
    free: Ticks  # by machine: from when
    horizon: int
    parts: dict[int, tuple[int, ...]]
    uses: dict[int, list[int]]  # by job: those that it is a part of
    setups: SetupArrays | None
    calendars: list[tuple[list[int], CalendarArrays]]  # each with its machines


def shop_arrays(flat: Flat) -> ShopArrays:
    used, first_use, machine = np.unique(flat.machine, return_index=True, return_inverse=True)
    numbers = np.argsort(np.argsort(first_use)).astype(np.int64)
    number_of = dict(zip(used.tolist(), numbers.tolist(), strict=True))
    uses = defaultdict(list)
    for job, parts in flat.parts.items():
        for part in parts:
            uses[part].append(job)
    return ShopArrays(
        first=flat.first,
        first_option=flat.first_option,
        machine=numbers[machine],
        duration=flat.duration,
        shortest=flat.shortest,
        remaining=np.maximum(flat.remaining - flat.shortest, 0),
        wait=flat.wait,
        release=flat.release,
        free=_by_machine(flat.resumed.free if flat.resumed else {}, number_of),
        horizon=flat.horizon,
        parts=flat.parts,
        uses=uses,
        setups=_setups(flat, number_of) if flat.setups else None,
        calendars=_calendars(flat, number_of) if flat.calendars else [],
    )


def _by_machine(values: dict[int, int], number_of: dict[int, int]) -> Ticks:
    array = np.zeros(len(number_of), np.int64)
    for machine in values.keys() & number_of.keys():
        array[number_of[machine]] = values[machine]
    return array


def _setups(flat: Flat, number_of: dict[int, int]) -> SetupArrays:
    families: dict[str | None, int] = {None: 0}
    family = [
        families.setdefault(flat.family.get(op, ""), len(families)) for op in range(len(flat.wait))
    ]
    table, count, entries = np.zeros(len(number_of), np.int64), len(families), []
    for number, (machines, times) in enumerate(flat.setups, 1):
        if used := [number_of[machine] for machine in machines if machine in number_of]:
            table[used] = number
            entries += [
                ((number * count + families[before]) * count + families[after], time)
                for (before, after), time in times.items()
                if before in families and after in families
            ]
    keys, values = np.array(sorted(entries), np.int64).reshape(-1, 2).T.copy()
    n_tables = len(flat.setups) + 1
    last, spent = (flat.resumed.family, flat.resumed.setup_time) if flat.resumed else ({}, 0)
    first = _by_machine({machine: families[name] for machine, name in last.items()}, number_of)
    return SetupArrays(
        count, n_tables, np.array(family, np.int64), table, first, spent, keys, values
    )


def _calendars(flat: Flat, number_of: dict[int, int]) -> list[tuple[list[int], CalendarArrays]]:
    n_options = np.bincount(flat.machine)
    share = flat.duration / np.diff(flat.first_option)[flat.operation]
    work = np.bincount(flat.machine, share).max() + flat.remaining.max()
    least_open = min(calendar.open_share for calendar in flat.calendars)
    reach = flat.release.max() + TABLE_REACH * work / least_open

    def arrays(calendar: OpenTime, machines: list[int]) -> CalendarArrays:
        period = calendar.period
        wanted = (reach / period + 2) * len(calendar.open) if period else 1
        most = BREAKS_AN_OPTION * (n_options[machines].sum() + 1)
        open, closed = (np.array(each, np.int64) for each in (calendar.open, calendar.closed))
        return CalendarArrays(period, open, closed, calendar.pausing, int(min(wanted, most)))

    return [
        ([number_of[machine] for machine in used], arrays(calendar, used))
        for calendar in flat.calendars
        if (used := [machine for machine in calendar.owners if machine in number_of])
    ]
