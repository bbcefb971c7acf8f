"""What a machine's queue is waiting for at each moment, from now on.

An operation's *turn* lasts from the end of the one before it on its machine until its own end. All
that stand behind it wait for the machine, but for the time in which it is there and lacks a worker
or a tool: they then wait for that.

The turns are cut into *stretches* with one cause each. Their open time is laid end to end, machine
after machine, on one axis. A wait is then two positions on that axis, and its causes are
differences of running sums, however long the queue is.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from jsscore.model.arrays import Ticks
from jsscore.model.calendars import Spans
from jsscore.model.explanation.clocks import Clocks, grouped
from jsscore.model.schedule_arrays import ScheduleArrays

MAX_HOLDERS = 20  # of a worker or tool, that are told apart while one operation lacks it
MAX_LOOK_BACK = 200  # stretches of one wait that are searched for the orders ahead
UNNAMED = -1


class Stretches(NamedTuple):
    """Each begins where the one before it on its machine ends."""

    ops: Ticks  # whose turn it is
    ends: Ticks
    clocks: Ticks
    owners: Ticks  # what is waited for
    jobs: Ticks  # which has that, or `UNNAMED`


class Queues:
    """By operation:

    cleared: when its machine, workers and tools are through with the others.
    awaited, blocker: the owner that is through last, and the operation that has it, or -1.
    """

    def __init__(
        self, arrays: ScheduleArrays, clocks: Clocks, ready: Ticks, n_machines: int
    ) -> None:
        self._arrays, self._clocks = arrays, clocks
        flat, machines = arrays.flat, arrays.machines.astype(np.int64)
        ops, jobs = np.arange(len(machines)), flat.job.astype(np.int64)
        queues = [(machine, arrays.order[own]) for machine, own in grouped(machines[arrays.order])]
        self.cleared, self.blocker = np.empty_like(ops), np.empty_like(ops)
        self.awaited = machines.copy()
        for _, queue in queues:
            free = _free_times(arrays.ends[queue], flat.now)
            self.cleared[queue] = free[:-1]
            self.blocker[queue] = _last_through(queue, arrays.ends[queue], free)
        wanted = np.maximum(self.cleared, np.minimum(ready, arrays.starts))
        lacking = list(self._lacking(self._queue_for_resources(n_machines), wanted))
        stages = zip(clocks.stage_ends, clocks.during, strict=True)
        in_a_turn = [
            Stretches(ops, wanted, clocks.before, machines, jobs),
            *lacking,
            Stretches(ops, arrays.starts, clocks.before, machines, jobs),
            *(Stretches(ops, ends, own, machines, jobs) for ends, own in stages),
        ]
        self._lay_out(Stretches(*map(np.concatenate, zip(*in_a_turn, strict=True))), queues)

    def _queue_for_resources(self, n_machines: int) -> list[tuple[int, Ticks, Ticks]]:
        """Each as an owner, with its operations and the times from which it is free for them."""
        holds, flat, queues = self._arrays.holds, self._arrays.flat, []
        for resource, own in grouped(holds.resources.astype(np.int64)):
            queue, free = holds.ops[own], _free_times(holds.ends[own], flat.now)
            is_last = (free[:-1] > self.cleared[queue]) & ~flat.begun[queue]
            ops = queue[is_last]
            self.cleared[ops], self.awaited[ops] = free[:-1][is_last], n_machines + resource
            self.blocker[ops] = _last_through(queue, holds.ends[own], free)[is_last]
            queues.append((n_machines + resource, queue, free))
        return queues

    def _lacking(
        self, queues: list[tuple[int, Ticks, Ticks]], wanted: Ticks
    ) -> Iterator[Stretches]:
        """Those in which an operation waits for the one of its resources that is free last."""
        arrays = self._arrays
        for owner, queue, free in queues:
            turns = np.flatnonzero(self.awaited[queue] == owner)
            firsts = np.searchsorted(free[1:], wanted[queue[turns]], side="right")
            waits, holders = _ranges(np.maximum(firsts, turns - MAX_HOLDERS - 1), turns)
            ops, is_named = queue[turns[waits]], holders >= turns[waits] - MAX_HOLDERS
            yield Stretches(
                ops,
                np.minimum(free[1:][holders], arrays.starts[ops]),
                self._clocks.before[ops],
                np.full_like(ops, owner),
                np.where(is_named, arrays.flat.job[queue[holders]], UNNAMED).astype(np.int64),
            )

    def _lay_out(self, stretches: Stretches, queues: list[tuple[int, Ticks]]) -> None:
        arrays = self._arrays
        rank = np.argsort(np.concatenate([queue for _, queue in queues]))
        order = np.argsort(rank[stretches.ops], kind="stable")
        begins, ends = np.empty_like(order), stretches.ends[order]
        for _, own in grouped(arrays.machines[stretches.ops[order]].astype(np.int64)):
            free = _free_times(ends[own], arrays.flat.now)
            begins[own], ends[own] = free[:-1], free[1:]
        lasts = begins < ends
        self._stretches = Stretches(*(column[order[lasts]] for column in stretches))
        self._begins, self._ends = begins[lasts], ends[lasts]
        self._on = dict(grouped(arrays.machines[self._stretches.ops].astype(np.int64)))
        lengths = self._clocks.open_time(self._stretches.clocks, self._begins, self._ends)
        self._axis = np.append(0, np.cumsum(lengths))

    def positions(self, machines: Ticks, times: Ticks) -> Ticks:
        """On the axis, of times from now on at which these machines have a turn."""
        places = np.empty_like(times)
        for machine, own in grouped(machines):
            stretches = self._on[machine]
            places[own] = stretches[np.searchsorted(self._ends[stretches], times[own])]
        within = self._clocks.open_time(self._stretches.clocks[places], self._begins[places], times)
        positions: Ticks = self._axis[places] + within
        return positions

    def causes(
        self, machines: Ticks, lows: Ticks, highs: Ticks
    ) -> Iterator[tuple[int, Ticks, Ticks]]:
        """Of waits between these positions: an owner, the places of some waits, and its share."""
        for machine, waits in grouped(machines):
            stretches = self._on[machine]
            for owner, own in grouped(self._stretches.owners[stretches]):
                spans = Spans.of(self._axis[stretches[own]], self._axis[stretches[own] + 1])
                times = spans.covered(highs[waits]) - spans.covered(lows[waits])
                yield owner, waits[times > 0], times[times > 0]

    def ahead(self, lows: Ticks, highs: Ticks) -> tuple[Ticks, Ticks, Ticks]:
        """The owner, the job and the time of the last stretches of these waits."""
        stops = np.searchsorted(self._axis, highs)
        firsts = np.searchsorted(self._axis, lows, side="right") - 1
        waits, places = _ranges(np.maximum(firsts, stops - MAX_LOOK_BACK), stops)
        begins, ends = self._axis[places], self._axis[places + 1]
        times = np.minimum(ends, highs[waits]) - np.maximum(begins, lows[waits])
        named = (times > 0) & (self._stretches.jobs[places] != UNNAMED)
        places = places[named]
        return self._stretches.owners[places], self._stretches.jobs[places], times[named]


def _free_times(ends: Ticks, now: int) -> Ticks:
    """Before each of a queue, and after the last. Begun work need not end in its order."""
    return np.maximum.accumulate(np.append(now, ends))


def _last_through(queue: Ticks, ends: Ticks, free: Ticks) -> Ticks:
    """For each of a queue: the one ahead of it that ends last, or -1 if all end before now."""
    places = np.where(ends == free[1:], np.arange(len(queue)), -1)
    ahead: Ticks = np.append(queue, -1)[np.maximum.accumulate(np.append(-1, places[:-1]))]
    return ahead


def _ranges(firsts: Ticks, stops: Ticks) -> tuple[Ticks, Ticks]:
    """All their members in a row: the place of each one's range, and the member."""
    counts = np.maximum(stops - firsts, 0)
    places = np.repeat(np.arange(len(counts)), counts)
    return places, np.arange(len(places)) + (firsts - np.cumsum(counts) + counts)[places]
