"""When each operation of a plan has what it needs from its own order."""

from typing import NamedTuple

import numpy as np

from jsscore.model.arrays import Ticks
from jsscore.model.explanation.pace import Paces
from jsscore.model.flat import Flat
from jsscore.model.schedule_arrays import ScheduleArrays


class Arrivals(NamedTuple):
    """By operation. Work that has begun may have started before any of these times."""

    source: Ticks  # the operation of its own job that lets it start last, or -1
    part: Ticks  # if it follows none such: its job's part that is complete last, or -1
    handed: Ticks  # when that operation or part lets it start
    released: Ticks

    @property
    def ready(self) -> Ticks:
        return np.maximum(self.handed, self.released)


def arrivals_of(arrays: ScheduleArrays) -> Arrivals:
    flat, paces = arrays.flat, Paces(arrays.flat)
    through, heads = arrays.ends + flat.wait, arrays.heads + flat.wait

    def handed_by(earlier: int, op: int) -> int:
        if earlier not in flat.overlap:
            return int(through[earlier])
        pace, tail = paces.as_planned(arrays, op), flat.overlap[earlier][1]
        return max(int(heads[earlier]), pace.start_for_tail(tail, int(through[earlier])))

    source = np.where(flat.step > 0, np.arange(len(through)) - 1, -1)
    handed = np.append(through, 0)[source]
    after_overlap = (op + 1 for op in flat.overlap if op != flat.last[flat.job[op]])
    for op in {*flat.follows, *after_overlap}:
        times = ((handed_by(earlier, op), earlier) for earlier in steps_before(flat, op))
        handed[op], source[op] = max(times, default=(0, -1))

    completions, last_part = arrays.completions.tolist(), np.full(len(flat.release), -1)
    for job, parts in flat.parts.items():
        last_part[job] = max(parts, key=completions.__getitem__)
    part = np.where(source < 0, last_part[flat.job], -1)
    handed = np.where(part < 0, handed, arrays.completions[part])
    return Arrivals(source, part, handed, releases_of(flat))


def steps_before(flat: Flat, op: int) -> tuple[int, ...]:
    """The operations of its own job that it follows."""
    return flat.follows.get(op, (op - 1,) if flat.step[op] else ())


def releases_of(flat: Flat) -> Ticks:
    """By operation: its own or its job's, whichever is later."""
    own = np.zeros_like(flat.wait)
    own[list(flat.operation_release)] = list(flat.operation_release.values())
    return np.maximum(flat.release[flat.job], own)
