"""One schedule against each rule of the model."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, permutations
from typing import Any, NamedTuple

import numpy as np

from jsscore.errors import quoted
from jsscore.model.checker.hours import Hours
from jsscore.model.checker.numbers import Time, exactly, is_number, shown
from jsscore.model.instance import Instance

MAX_TIES = 7  # operations at one instant, up to which every order is tried where none is given
_TABLES = {"starts": "start time", "machines": "machine", "turns": "turn"}


class Visit(NamedTuple):
    start: Time
    end: Time
    turn: Time
    job: int
    step: int
    family: str


class Rules:
    """What a shop asks of each machine."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.after = instance, instance.after
        self.now = exactly(instance.now)
        self.kept = {(job, step): (m, exactly(start)) for job, step, m, start in instance.kept}
        self.hours: dict[int, Hours] = {}
        for calendar in instance.calendars:
            self.hours |= dict.fromkeys(calendar["machines"], Hours(calendar))
        self.setups: dict[int, dict[tuple[str | None, str], Time]] = {}
        for table in instance.setups:
            times = {(before, after): exactly(time) for before, after, time in table["times"]}
            self.setups |= dict.fromkeys(table["machines"], times)


class Audit:
    """`point` has starts[job][operation], and perhaps machines and turns likewise.

    Where there are no faults, the completions and the total set-up time are the schedule's.
    """

    def __init__(self, rules: Rules, point: Mapping[str, Any]) -> None:
        self.rules, self.instance = rules, rules.instance
        self.completions: list[Time] = []
        self.setup_time: Time = 0
        self.queues: dict[int, list[Visit]] = defaultdict(list)
        self.faults = list(self._shape_faults(point)) or list(self._timing_faults(point))

    def _shape_faults(self, point: Mapping[str, Any]) -> Iterator[str]:
        shop = self.instance
        for key, entry in _TABLES.items():
            table: Any = point.get(key)
            if table is None and key != "starts":
                continue
            if not _is_list(table) or len(table) != shop.n_jobs:
                yield f"there must be one list of {entry}s for each of the {shop.n_jobs} jobs"
                continue
            for name, route, row in zip(shop.job_names, shop.jobs, table, strict=True):
                if not _is_list(row) or len(row) != len(route):
                    yield f"job {quoted(name)} must have {len(route)} {entry}s"
                elif not all(type(each) is int or is_number(each) for each in row):
                    yield f"job {quoted(name)} has a {entry} that is not a finite number"
        if point.get("machines") is None and any(
            isinstance(op, dict) and op["options"][1:] for route in shop.jobs for op in route
        ):
            yield "the shop has alternative machines, so a schedule needs machines[job][operation]"

    def _timing_faults(self, point: Mapping[str, Any]) -> Iterator[str]:
        for job, release in enumerate(self.instance.release_dates):
            yield from self._route_faults(point, job, exactly(release))
        for job, parts in enumerate(self.rules.after):
            for part in parts:
                if (start := exactly(point["starts"][job][0])) < self.completions[part]:
                    yield (
                        f"{self._operation(job, 0)} starts at {shown(start)}, before job "
                        f"{quoted(self.instance.job_names[part])} is complete at "
                        f"{shown(self.completions[part])}"
                    )
        for machine, queue in sorted(self.queues.items()):
            queue.sort()
            faults = list(self._overlaps(queue))
            if not faults and machine in self.rules.setups:
                faults = self._setup_faults(machine, queue, point.get("turns") is not None)
            name = quoted(self.instance.machine_names[machine])
            yield from (f"machine {name}: {fault}" for fault in faults)

    def _route_faults(self, point: Mapping[str, Any], job: int, ready: Time) -> Iterator[str]:
        machines, turns = point.get("machines"), point.get("turns")
        event = "the job is released"
        for step, operation in enumerate(self.instance.jobs[job]):
            fields: Any = operation if isinstance(operation, dict) else {"options": [operation]}
            start = exactly(point["starts"][job][step])
            if start < ready:
                yield (
                    f"{self._operation(job, step)} starts at {shown(start)}, "
                    f"before {event} at {shown(ready)}"
                )
            chosen = fields["options"][0][0] if machines is None else machines[job][step]
            yield from self._replanning_faults(job, step, chosen, start)
            end = start
            for machine, duration in fields["options"]:
                if machine == chosen:
                    end += exactly(duration)
                    if end > start and (hours := self.rules.hours.get(machine)):
                        unpaused, end = end, hours.end(start, end - start)
                        if fault := _calendar_fault(hours, start, paused=end > unpaused):
                            name = quoted(self.instance.machine_names[machine])
                            yield f"machine {name}: {self._operation(job, step)} {fault}"
                    turn = 0 if turns is None else exactly(turns[job][step])
                    visit = Visit(start, end, turn, job, step, fields.get("family", ""))
                    self.queues[machine].append(visit)
                    break
            else:
                yield f"{self._operation(job, step)} has no option on machine {quoted(chosen)}"
            ready, event = end, "the previous operation ends"
            if "wait" in fields:
                ready, event = end + exactly(fields["wait"]), "the wait before it ends"
        self.completions.append(ready)

    def _replanning_faults(self, job: int, step: int, machine: Any, start: Time) -> Iterator[str]:
        kept, now = self.rules.kept.get((job, step)), self.rules.now
        if kept and kept != (machine, start):
            name = quoted(self.instance.machine_names[kept[0]])
            place = f"at {shown(kept[1])} on machine {name}"
            yield f"{self._operation(job, step)} has begun, and must stay {place}"
        elif not kept and 0 <= start < now:
            yield f"{self._operation(job, step)} starts at {shown(start)}, before now, {shown(now)}"

    def _overlaps(self, queue: list[Visit]) -> Iterator[str]:
        holder = queue[0]
        for visit in queue[1:]:
            if visit.start < holder.end:
                yield (
                    f"{self._operation(visit.job, visit.step)} starts at {shown(visit.start)}, "
                    f"before {self._operation(holder.job, holder.step)} ends at {shown(holder.end)}"
                )
            if visit.end > holder.end:
                holder = visit

    def _setup_faults(self, machine: int, queue: list[Visit], in_turn: bool) -> list[str]:
        """Operations of zero length at one instant may come in any order, unless one is given."""
        faults: list[str] = []
        totals: dict[Visit | None, Time] = {None: 0}  # the least set-up time, by the last visit
        for _, group in groupby(queue, key=lambda visit: visit[:2]):
            tied = tuple(group)
            orders = [tied] if in_turn or not 1 < len(tied) <= MAX_TIES else _orders(tied)
            trials = [
                (*self._set_up(machine, last, total, order), order[-1])
                for last, total in totals.items()
                for order in orders
            ]
            valid = [trial for trial in trials if not trial[0]] or trials[:1]
            faults += valid[0][0]
            totals = {last: total for _, total, last in sorted(valid, reverse=True)}
        self.setup_time += min(totals.values())
        return faults

    def _set_up(
        self, machine: int, last: Visit | None, total: Time, visits: Sequence[Visit]
    ) -> tuple[list[str], Time]:
        faults, hours = [], self.rules.hours.get(machine)
        for visit in visits:
            free, family = (last.end, last.family) if last else (0, None)
            needed = self.rules.setups[machine].get((family, visit.family), 0)
            # The set-ups between kept operations are history, and the others begin from now on.
            is_kept = (visit.job, visit.step) in self.rules.kept
            is_history = is_kept and (not last or (last.job, last.step) in self.rules.kept)
            free = free if is_kept else max(free, self.rules.now)
            done = hours.end(free, needed) if hours else free + needed
            if visit.start < done and not is_history:
                faults.append(
                    f"{self._operation(visit.job, visit.step)} starts at {shown(visit.start)}, "
                    f"before its set-up of {shown(needed)} can end at {shown(done)}"
                )
            total, last = total + needed, visit
        return faults, total

    def _operation(self, job: int, step: int) -> str:
        return f"job {quoted(self.instance.job_names[job])}, operation {step}"


def _calendar_fault(hours: Hours, start: Time, *, paused: bool) -> str | None:
    if not hours.is_open(start):
        return f"starts at {shown(start)}, when the machine is closed"
    if paused and not hours.pausing:
        return f"starts at {shown(start)}, and cannot end before the machine closes"
    return None


def _orders(tied: tuple[Visit, ...]) -> list[tuple[Visit, ...]]:
    """Those that keep each job's steps in order."""
    routed = sorted(tied, key=lambda visit: (visit.job, visit.step))
    return [order for order in permutations(tied) if sorted(order, key=lambda v: v.job) == routed]


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)
