"""Work that has begun, and so keeps its machine and its start."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any

import numpy as np

from jsscore.errors import InstanceError, quoted
from jsscore.model.arguments import at, index, listed, number
from jsscore.model.arrays import Indices, Ticks
from jsscore.model.calendars import after_work, next_open
from jsscore.model.flat import Flat, Resumed
from jsscore.model.units import Exact


class Contradiction(InstanceError):
    """The shop does not allow some kept operations. `causes` is by (job, operation)."""

    causes: dict[tuple[int, int], str]


def read_kept(
    entries: Iterable[Sequence[Any]], lengths: list[int], n_machines: int
) -> dict[int, tuple[int, Exact]]:
    """By operation, in the order of their starts."""
    first, kept = list(accumulate(lengths, initial=0)), {}
    for place, entry in enumerate(listed("kept", entries)):
        with at(f"kept[{place}]"):
            if not isinstance(entry, list | tuple) or len(entry) != 4:
                raise ValueError(f"{quoted(entry)} is not (job, operation, machine, start)")
            job = index("job", entry[0], len(lengths))
            op = first[job] + index("operation", entry[1], lengths[job])
            if op in kept:
                raise ValueError("the operation is listed twice")
            kept[op] = index("machine", entry[2], n_machines), number("start", entry[3])
    return dict(sorted(kept.items(), key=lambda item: item[1][1]))


class Kept:
    """The arrays go by the order of `flat.kept`. An option of -1 is one that there is not."""

    def __init__(self, flat: Flat) -> None:
        self.flat, self.ops = flat, np.array(list(flat.kept), np.int32)
        self.machines: Indices = np.array([machine for machine, _ in flat.kept.values()], np.int32)
        self.starts: Ticks = np.array([start for _, start in flat.kept.values()], np.int64)
        found = (flat.option_on(op, machine) for op, (machine, _) in flat.kept.items())
        self.options = np.array([-1 if option is None else option for option in found], np.int32)
        self.durations = np.where(self.options < 0, 0, flat.duration[self.options])
        self.ends = after_work(flat.calendars, self.machines, self.starts, self.durations)
        self.by_start: list[int] = np.lexsort((self.durations > 0, self.starts)).tolist()

    def verify(self, machine_names: Sequence[str], job_names: Sequence[str]) -> None:
        flat = self.flat
        causes = {
            (int(flat.job[op]), int(flat.step[op])): cause
            for op, cause in self._contradictions(machine_names, job_names)
        }
        if causes:
            error = Contradiction(next(iter(causes.values())))
            error.causes = causes
            raise error

    def _contradictions(
        self, machine_names: Sequence[str], job_names: Sequence[str]
    ) -> Iterator[tuple[int, str]]:
        """Each operation that cannot stay, and why. Nor then can those that wait for it."""
        flat = self.flat
        opens = next_open(flat.calendars, self.machines, self.starts)
        unpausing = {m for each in flat.calendars if not each.pausing for m in each.machines}
        done: dict[int, int] = {}  # by operation
        holder: dict[int, tuple[int, int]] = {}  # by machine: the end and the operation

        def shown(time: int) -> str:
            return quoted(flat.times(np.array([time]))[0])

        def named(op: int) -> str:
            return f"job {quoted(job_names[flat.job[op]])}, step {flat.step[op] + 1}"

        for place in self.by_start:
            op, machine, start = (
                int(each[place]) for each in (self.ops, self.machines, self.starts)
            )
            job, end = int(flat.job[op]), int(self.ends[place])
            is_first = flat.step[op] == 0
            before = [flat.last[part] for part in flat.parts.get(job, ())] if is_first else [op - 1]
            free, other = holder.get(machine, (0, op))
            if self.options[place] < 0:
                cause = "that is not one of its machines"
            elif late := [each for each in before if done.get(each, start + 1) > start]:
                cause = f"it has to wait for {named(late[0])}, which is not done by then"
            elif start < flat.release[job]:
                cause = f"the job is released at {shown(flat.release[job])}"
            elif start < free:
                cause = f"{named(other)} holds the machine until {shown(free)}"
            elif end > start and opens[place] > start:
                cause = "the machine is closed then"
            elif machine in unpausing and end > start + self.durations[place]:
                cause = "the machine closes before it ends, and it may not pause"
            else:
                done[op], holder[machine] = end + int(flat.wait[op]), (end, op)
                continue
            where = f"at {shown(start)} on machine {quoted(machine_names[machine])}"
            yield op, f"{named(op)} has begun {where}, but {cause}"

    def rest(self, n_machines: int) -> Flat:
        """The shop that is left, with the same operations: a kept one takes no time, on a machine
        that only its job has, and the job is released when it can go on."""
        flat, jobs = self.flat, self.flat.job[self.ops]
        release = flat.release.copy()
        np.maximum.at(release, jobs, self.ends + flat.wait[self.ops])
        unfinished = np.bincount(jobs, minlength=len(release)) < np.diff(flat.first)
        release[unfinished] = np.maximum(release[unfinished], flat.now)
        is_kept = np.zeros(len(flat.wait), bool)
        is_kept[self.ops] = True
        stays = ~is_kept[flat.operation]
        stays[flat.first_option[self.ops]] = True
        owner = flat.operation[stays]
        return replace(
            flat,
            first_option=np.cumsum([0, *np.bincount(owner)], dtype=np.int32),
            machine=np.where(is_kept[owner], n_machines + flat.job[owner], flat.machine[stays]),
            duration=np.where(is_kept[owner], 0, flat.duration[stays]),
            wait=np.where(is_kept, 0, flat.wait),
            release=release,
            kept={},
            resumed=self._resumed(n_machines),
        )

    def _resumed(self, n_machines: int) -> Resumed:
        flat, setup_time = self.flat, 0
        free, last = dict.fromkeys(range(n_machines), flat.now), dict[int, str]()
        for place in self.by_start:
            machine, family = int(self.machines[place]), flat.family.get(self.ops[place], "")
            setup_time += flat.setups_on.get(machine, {}).get((last.get(machine), family), 0)
            free[machine], last[machine] = max(int(self.ends[place]), flat.now), family
        return Resumed(free, last, setup_time, flat.release)
