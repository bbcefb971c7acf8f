"""The chain of an order's own operations that decides when it is complete."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from jsscore.model.arrays import Ticks
from jsscore.model.explanation.arrivals import Arrivals
from jsscore.model.schedule_arrays import ScheduleArrays


class Links(NamedTuple):
    """An entry for each operation of the chains. Its five times are in order, and the links of
    a job fill the time from 0 to its completion."""

    ops: Ticks
    since: Ticks  # from here it waits for material, and then for parts
    ready: Ticks  # from here it queues
    start: Ticks
    worked: Ticks  # its end, or sooner if the next link overlaps it; from here it rests
    until: Ticks


def deciding_operations(arrays: ScheduleArrays) -> Ticks:
    """By job: the last of those with which it is complete."""
    flat, ops = arrays.flat, np.arange(len(arrays.starts))
    completes = arrays.ends + flat.wait == arrays.completions[flat.job]
    return np.maximum.reduceat(np.where(completes, ops, 0), flat.first[:-1])


def chains_of(arrays: ScheduleArrays, arrivals: Arrivals, jobs: Iterable[int]) -> Links:
    """Each from its job's completion backwards.

    No time may lie after the next link's, since begun work can be out of order.
    """
    flat = arrays.flat
    starts, ends, waits = arrays.starts.tolist(), arrays.ends.tolist(), flat.wait.tolist()
    source, _, handed, released = (column.tolist() for column in arrivals)
    completions, deciding = arrays.completions.tolist(), deciding_operations(arrays).tolist()
    links: list[int] = []
    for job in jobs:
        op, until = deciding[job], completions[job]
        while op >= 0:
            start = min(starts[op], until)
            worked = max(until - waits[op], start) if op in flat.overlap else min(ends[op], until)
            ready = min(max(handed[op], released[op]), start)
            since = min(handed[op], ready) if source[op] >= 0 else 0
            links += op, since, ready, start, worked, until
            op, until = source[op], since
    return Links(*np.array(links, np.int64).reshape(-1, len(Links._fields)).T)
