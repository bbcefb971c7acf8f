"""Work that has begun, and so keeps its machine, its resources and its start."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any

import numpy as np

from jsscore.errors import InstanceError, quoted
from jsscore.model.arguments import at, index, listed, number
from jsscore.model.arrays import Indices, Ticks
from jsscore.model.flat import Flat, KeptOperation, Resumed
from jsscore.model.misfits import Names
from jsscore.model.routes import Routes
from jsscore.model.schedule_arrays import held_work, slots
from jsscore.model.staffing import Staffing
from jsscore.model.timing import Timing


class Contradiction(InstanceError):
    """The shop does not allow some kept operations. `causes` is by (job, operation)."""

    causes: dict[tuple[int, int], str]


def read_kept(
    entries: Iterable[Sequence[Any]], routes: Routes, n_machines: int, n_resources: int
) -> dict[int, KeptOperation]:
    """By operation, in the order of their starts."""
    first, kept = list(accumulate(routes.lengths, initial=0)), {}
    for place, entry in enumerate(listed("kept", entries)):
        with at(f"kept[{place}]"):
            if not isinstance(entry, list | tuple) or len(entry) not in (4, 6):
                raise ValueError(
                    f"{quoted(entry)} is not (job, operation, machine, start), "
                    "perhaps with an option and resources"
                )
            job = index("job", entry[0], len(routes.lengths))
            op = first[job] + index("operation", entry[1], routes.lengths[job])
            if op in kept:
                raise ValueError("the operation is listed twice")
            own = KeptOperation(index("machine", entry[2], n_machines), number("start", entry[3]))
            if entry[4:]:
                held = listed("resources", entry[5])
                own = own._replace(
                    choice=index("option", entry[4], routes.n_options[op]),
                    resources=tuple(index("resource", each, n_resources) for each in held),
                )
            kept[op] = own
    return dict(sorted(kept.items(), key=lambda item: item[1].start))


class Kept:
    """The arrays go by the order of `flat.kept`. They hold only for what `verify` accepts."""

    def __init__(self, flat: Flat) -> None:
        self.flat, self.ops = flat, np.array(list(flat.kept), np.int32)
        self.machines: Indices = np.array([own.machine for own in flat.kept.values()], np.int32)
        self.starts: Ticks = np.array([own.start for own in flat.kept.values()], np.int64)
        self._staffing = Staffing(flat)
        found = [self._option(op, own) for op, own in flat.kept.items()]
        self._misfits = {place: cause for place, (_, cause) in enumerate(found) if cause}
        self.options = np.array([option for option, _ in found], np.int32)
        self.choices: Indices = self.options - flat.first_option[self.ops]
        held = [
            () if at in self._misfits else own.resources
            for at, own in enumerate(flat.kept.values())
        ]
        self.resources = slots(flat, held)
        self.timing = Timing(flat, self.options, self.resources)
        self.durations = flat.duration[self.options]
        self.ends = self.timing.reached(self.starts, self.durations)
        self.held = held_work(flat, self.options)
        self.released = [self._after(np.maximum(work, 0)).tolist() for work in self.held.T]
        heads = [flat.overlap.get(op, (flat.horizon,))[0] for op in flat.kept]
        self.heads = self._after(np.array(heads, np.int64))  # when each one's head is done
        order = np.lexsort((self.durations > 0, self.starts))
        self.by_start: list[int] = order.tolist()

    def _after(self, work: Ticks) -> Ticks:
        return self.timing.reached(self.starts, np.minimum(work, self.durations))

    def _option(self, op: int, own: KeptOperation) -> tuple[int, str]:
        """Its option, or else any option and why it has none."""
        flat, first = self.flat, int(self.flat.first_option[op])
        option = flat.option_on(op, own.machine) if own.choice is None else first + own.choice
        if option is None or flat.machine[option] != own.machine:
            return first, "that is not one of its machines"
        needs = flat.needs_of(option)
        pairs = zip(needs, own.resources, strict=False)
        met = {resource for need, resource in pairs if resource in need.resources}
        if not len(met) == len(needs) == len(own.resources):
            return option, "its workers and tools do not meet its needs"
        if needs and not self._staffing.can_work(option, own.resources):
            return option, "its workers and tools are never open with the machine for that"
        return option, ""

    def verify(self, names: Names) -> None:
        flat = self.flat
        causes = {
            (int(flat.job[op]), int(flat.step[op])): cause
            for op, cause in self._contradictions(names)
        }
        if causes:
            error = Contradiction(next(iter(causes.values())))
            error.causes = causes
            raise error

    def _contradictions(self, names: Names) -> Iterator[tuple[int, str]]:
        """Each operation that cannot stay, and why. Nor then can those that wait for it."""
        flat = self.flat
        opens = self.timing.resumed(self.starts, np.zeros_like(self.starts))
        unpausing = {m for each in flat.calendars if not each.pausing for m in each.owners}
        staying: dict[int, int] = {}  # by operation: its place
        holder: dict[str, tuple[int, int]] = {}  # by what is held: until when, and the operation

        def shown(time: int) -> str:
            return quoted(flat.times(np.array([time]))[0])

        def named(op: int) -> str:
            return f"job {quoted(names.jobs[flat.job[op]])}, step {flat.step[op] + 1}"

        for place in self.by_start:
            op, machine, start, end = (
                int(each[place]) for each in (self.ops, self.machines, self.starts, self.ends)
            )
            holds = {f"machine {machine}": ("the machine", end)} | {
                f"resource {resource}": (quoted(names.resources[resource]), released[place])
                for resource, work, released in zip(
                    self.resources[place], self.held[place], self.released, strict=True
                )
                if work > 0 and resource >= 0
            }
            before = flat.predecessors(op)
            release = max(flat.release[flat.job[op]], flat.operation_release.get(op, 0))
            closed = "the machine" + " or one of its resources" * (len(holds) > 1)
            if place in self._misfits:
                cause = self._misfits[place]
            elif late := [each for each in before if self._is_early(place, staying.get(each))]:
                cause = f"it has to wait for {named(late[0])}, which is not done by then"
                if late[0] in flat.overlap and late[0] in staying:
                    cause = (
                        f"it would overlap {named(late[0])} by more than the head and tail allow"
                    )
            elif start < release:
                cause = f"the job is released at {shown(release)}"
            elif taken := [key for key in holds if start < holder.get(key, (0, op))[0]]:
                free, other = holder[taken[0]]
                cause = f"{named(other)} holds {holds[taken[0]][0]} until {shown(free)}"
            elif opens[place] > start:
                cause = f"{closed} is closed then"
            elif machine in unpausing and end > start + self.durations[place]:
                cause = f"{closed} closes before it ends, and it may not pause"
            else:
                staying[op] = place
                holder |= {key: (until, op) for key, (_, until) in holds.items()}
                continue
            where = f"at {shown(start)} on machine {quoted(names.machines[machine])}"
            yield op, f"{named(op)} has begun {where}, but {cause}"

    def _is_early(self, place: int, before: int | None) -> bool:
        """Whether the operation at this place does not wait as it should for the one `before`."""
        if before is None:
            return True
        flat, other = self.flat, int(self.ops[before])
        done = self.ends[before] + flat.wait[other]
        if other not in flat.overlap or not flat.has_successor[other]:
            return bool(self.starts[place] < done)
        own = Timing(flat, self.options[[place]], self.resources[[place]])
        ahead = np.maximum(self.durations[[place]] - flat.overlap[other][1], 0)
        tail_begins = own.resumed(self.starts[[place]], ahead)[0]
        return bool(
            self.starts[place] < self.heads[before] + flat.wait[other] or tail_begins < done
        )

    def rest(self, n_machines: int) -> Flat:
        """The shop that is left, with the same operations. A kept one needs nothing, takes no time
        on a machine that only its job has, and is released when what follows it can go on.

        Only where a successor may overlap it does it stay as long as it is, on a dummy machine.
        """
        flat = self.flat
        is_kept = np.zeros(len(flat.wait), bool)
        is_kept[self.ops] = True
        stays = ~is_kept[flat.operation] & (True if flat.fits is None else flat.fits)
        stays[self.options] = True
        rest = flat.with_options(np.flatnonzero(stays))
        options, jobs = rest.first_option[self.ops], flat.job[self.ops]
        machine, duration, wait = rest.machine.copy(), rest.duration.copy(), rest.wait.copy()
        machine[options], duration[options], wait[self.ops] = n_machines + jobs, 0, 0
        ready, overlap = self.ends + flat.wait[self.ops], dict(flat.overlap)
        # In a route without branches or overlap, the kept operations are simply the first ones.
        is_simple = ~np.isin(jobs, flat.job[[*flat.follows, *flat.overlap]])
        operation_release = dict(flat.operation_release)
        for place in np.flatnonzero(~is_simple).tolist():
            op, start = int(self.ops[place]), int(self.starts[place])
            machine[options[place]] = n_machines + len(flat.release) + place
            operation_release[op] = start if op in overlap else int(ready[place])
            if op in overlap:
                duration[options[place]], wait[op] = self.ends[place] - start, flat.wait[op]
                overlap[op] = max(int(self.heads[place]) - start, 1), overlap[op][1]
        release, simple_jobs = flat.release.copy(), jobs[is_simple]
        np.maximum.at(release, simple_jobs, ready[is_simple])
        goes_on = np.bincount(jobs, minlength=len(release)) < np.diff(flat.first)
        goes_on[jobs[~is_simple]] = False
        release[goes_on] = np.maximum(release[goes_on], flat.now)
        kept_options = set(options.tolist())
        return replace(
            rest,
            machine=machine,
            duration=duration,
            wait=wait,
            needs={op: own for op, own in flat.needs.items() if not is_kept[op]},
            option_needs={
                at: own for at, own in rest.option_needs.items() if at not in kept_options
            },
            overlap=overlap,
            operation_release=operation_release,
            release=release,
            first_release=flat.release,
            kept={},
            resumed=self._resumed(n_machines, int((self.durations - duration[options]).sum())),
        )

    def _resumed(self, n_machines: int, workload: int) -> Resumed:
        flat, setup_time = self.flat, 0
        free, last = dict.fromkeys(range(n_machines), flat.now), dict[int, str]()
        resource_free: dict[int, int] = {}
        for place in self.by_start:
            machine, family = int(self.machines[place]), flat.family.get(self.ops[place], "")
            setup = flat.setups_on.get(machine, {}).get((last.get(machine), family), 0)
            setup_time += setup
            free[machine], last[machine] = max(int(self.ends[place]), flat.now), family
            for slot, resource in enumerate(self.resources[place].tolist()):
                if resource >= 0 and setup + self.held[place, slot]:
                    until = max(resource_free.get(resource, 0), self.released[slot][place])
                    resource_free[resource] = until
        return Resumed(free, last, setup_time, resource_free, workload)
