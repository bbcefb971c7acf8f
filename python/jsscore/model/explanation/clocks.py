"""The open time that passes for the operations of a plan, for many of them at once."""

import numpy as np

from jsscore.model.arrays import Ticks
from jsscore.model.calendars import OpenTime
from jsscore.model.explanation.pace import Paces
from jsscore.model.schedule_arrays import ScheduleArrays, held_work
from jsscore.model.timing import joint_calendar


class Clocks:
    """A clock is the number of a joint calendar.

    An operation's work has a stage for each resource that it may let go, and a last one.

    before: by operation, the clock of its set-up, or else the one by which it can start.
    during, stage_ends: by stage and operation.
    """

    def __init__(self, arrays: ScheduleArrays) -> None:
        self._arrays, self._paces = arrays, Paces(arrays.flat)
        self._calendars: list[OpenTime | None] = []
        self._numbers: dict[int, int] = {}  # by the identity of a calendar
        flat, durations = arrays.flat, arrays.durations
        held = held_work(flat, arrays.options)[:, : flat.n_slots * bool(flat.resource_calendars)]
        untils = [*np.sort(np.maximum(held, 0)).T, durations]
        self.before = self._holding(held, np.where(arrays.setups > 0, 0, 1))
        self.during = [self._holding(held, np.maximum(until, 1)) for until in untils]
        self.stage_ends = [self._reached(until) for until in untils]

    def _reached(self, work: Ticks) -> Ticks:
        arrays = self._arrays
        if (is_whole := work == arrays.durations).all():
            return arrays.ends
        times = np.minimum(arrays.timing.reached(arrays.starts, work), arrays.ends)
        return np.where(is_whole, arrays.ends, times)

    def _holding(self, held: Ticks, work: Ticks) -> Ticks:
        """By operation: the clock of its machine and the resources held for at least this work."""
        arrays, kinds = self._arrays, self._arrays.machines.astype(np.int64)
        rows = np.full_like(held, -1)
        if arrays.resources is not None and held.size:
            rows = np.where(held >= work[:, None], arrays.resources, -1)
        for column in rows.T:
            kinds = kinds * (arrays.flat.n_resources + 1) + column + 1
            kinds = np.unique(kinds, return_inverse=True)[1]
        _, examples, kinds = np.unique(kinds, return_index=True, return_inverse=True)
        pairs = zip(arrays.options[examples].tolist(), rows[examples].tolist(), strict=True)
        clocks = [self._clock(option, row) for option, row in pairs]
        return np.array(clocks, np.int64)[kinds]

    def _clock(self, option: int, resources: list[int]) -> int:
        flat = self._arrays.flat
        calendar = joint_calendar(flat, option, self._paces.that_meet(option, resources))
        if id(calendar) not in self._numbers:
            self._numbers[id(calendar)] = len(self._calendars)
            self._calendars.append(calendar)
        return self._numbers[id(calendar)]

    def open_time(self, clocks: Ticks, begins: Ticks, ends: Ticks) -> Ticks:
        """Of each stretch on its clock. It is 0 where the end comes first."""
        times: Ticks = np.maximum(ends - begins, 0)
        lasting = np.flatnonzero(times)
        for clock, places in grouped(clocks[lasting]):
            if calendar := self._calendars[clock]:
                own = lasting[places]
                times[own] = calendar.working_time(ends[own]) - calendar.working_time(begins[own])
        return times

    def worked(self, ops: Ticks, begins: Ticks, ends: Ticks) -> Ticks:
        """The open time of these operations' work that lies within these stretches."""
        total, since = np.zeros_like(begins), self._arrays.starts[ops]
        for clocks, stage_ends in zip(self.during, self.stage_ends, strict=True):
            until = stage_ends[ops]
            total += self.open_time(clocks[ops], np.maximum(since, begins), np.minimum(until, ends))
            since = until
        return total

    def setting_up(self, ops: Ticks, begins: Ticks, ends: Ticks) -> Ticks:
        """Likewise of their set-ups."""
        since, until = (times[ops] for times in self._arrays.setup_spans)
        return self.open_time(self.before[ops], np.maximum(since, begins), np.minimum(until, ends))


def grouped(keys: Ticks) -> list[tuple[int, Ticks]]:
    """Each key with its places, both in order."""
    order = np.argsort(keys, kind="stable")
    distinct, firsts = np.unique(keys[order], return_index=True)
    return list(zip(distinct.tolist(), np.split(order, firsts)[1:], strict=True))
