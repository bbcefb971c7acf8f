"""One schedule against each rule of the model."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from jsscore.errors import quoted
from jsscore.model.checker.numbers import Time, exactly, shown
from jsscore.model.checker.queues import Hold, changeovers, double_bookings, holds_of, overlaps
from jsscore.model.checker.rules import ALWAYS, Rules, fields_of, predecessors, terms_of
from jsscore.model.checker.shape import shape_faults
from jsscore.model.checker.visit import (
    Unworkable,
    Visit,
    chosen_option,
    held_resources,
    reached,
    stages_of,
)


class Audit:
    """`point` has starts[job][operation], and perhaps machines, options, resources and turns.

    Where there are no faults, the completions and the three sums are the schedule's.
    """

    def __init__(self, rules: Rules, point: Mapping[str, Any]) -> None:
        self.rules, self.instance, self.point = rules, rules.instance, point
        self.completions: list[Time] = []
        spent = (*rules.facts.values(), *rules.machine_states.values())
        self.setup_time: Time = sum(exactly(each.get("setup", 0)) for each in spent)
        self.cost: Time = 0
        self.workload: Time = 0
        self.faults = list(shape_faults(rules, point))
        self._queues: dict[int, list[Visit]] = defaultdict(list)
        self._holds: dict[int, list[Hold]] = defaultdict(list)
        if not self.faults:
            self._check_all()

    def count_changes(self) -> int:
        """The operations whose machine or predecessor there is another than in the old queues."""
        places: dict[Any, tuple[int, Any]] = {}
        for machine, queue in self._queues.items():
            coming = [visit.op for visit in queue if visit.start >= self.rules.now]
            places |= {op: (machine, before) for before, op in pairwise([None, *coming])}
        return sum(
            places[op] != (queue["machine"], before)
            for queue in self.instance.old_queues or ()
            for before, op in pairwise([None, *queue["operations"]])
        )

    def _check_all(self) -> None:
        for job, release in enumerate(self.instance.release_dates):
            self._check_route(job, exactly(release))
        for job, parts in enumerate(self.rules.after):
            if parts:
                self._check_assembly(job, parts)
        for machine, queue in sorted(self._queues.items()):
            self._check_machine(machine, queue)
        for resource, holds in sorted(self._holds.items()):
            self._report(self.rules.resource_name(resource), *double_bookings(self.rules, holds))

    def _report(self, owner: str, *faults: str) -> None:
        self.faults += (f"{owner}: {fault}" for fault in faults)

    def _too_early(self, job: int, step: int, start: Time, event: str, time: Time) -> None:
        name = self.rules.operation_name(job, step)
        self.faults.append(f"{name} starts at {shown(start)}, before {event} at {shown(time)}")

    def _check_route(self, job: int, release: Time) -> None:
        route, visits = self.rules.jobs[job], list[Visit]()
        through: list[Time] = []  # by step: when its wait ends
        for step, row in enumerate(zip(route, *self._rows(job), strict=True)):
            fields = fields_of(row[0])
            visits.append(visit := self._visit(job, step, fields, row))
            start, end = visit[:2]
            through.append(end + exactly(fields["wait"]) if "wait" in fields else end)
            if (job, step) in self.rules.facts:
                continue
            if not (before := predecessors(fields, step)) and start < release:
                self._too_early(job, step, start, "the job is released", release)
            if "release" in fields and start < (own := exactly(fields["release"])):
                self._too_early(job, step, start, "it is released", own)
            for earlier in before:
                if start < through[earlier]:
                    self._check_overlap(visits[earlier], fields_of(route[earlier]), visit)
        self.completions.append(max(through))

    def _rows(self, job: int) -> Iterator[Sequence[Any]]:
        absent = {"starts": 0, "turns": 0, "machines": None, "options": None, "resources": ()}
        for key, default in absent.items():
            table = self.point.get(key)
            yield [default] * len(self.rules.jobs[job]) if table is None else table[job]

    def _visit(self, job: int, step: int, fields: Mapping[str, Any], row: Sequence[Any]) -> Visit:
        """Checks what the schedule chooses for an operation, and puts it in its machine's queue."""
        _, start, turn, machine, number, resources = row
        rules, start, options = self.rules, exactly(start), fields["options"]
        try:
            option = options[number := chosen_option(options, number, machine)]
            machine, duration, cost = terms_of(option)
            is_staffed = rules.has_needs or len(resources)
            held = held_resources(rules, fields, option, resources) if is_staffed else ()
            fact = rules.facts.get((job, step))
            stages, hours = ((), ALWAYS) if fact else stages_of(rules, machine, duration, held)
        except Unworkable as cause:
            self.faults.append(f"{rules.operation_name(job, step)} {cause}")
            return Visit(start, start, 0, job, step, "", 0, (), (), ALWAYS)
        end = reached(stages, start, duration) if stages else start + duration
        turn, family = turn and exactly(turn), fields.get("family", "")
        visit = Visit(start, end, turn, job, step, family, duration, held, stages, hours)
        if fact:
            end, head = exactly(fact["end"]), exactly(fact.get("head", fact["end"]))
            visit = visit._replace(end=end, head=head)
            self._check_work_left(visit, machine, exactly(fact.get("left", 0)))
        if rules.now or rules.kept:
            self._check_replanning(visit, (machine, start, number, tuple(resources)))
        if stages:
            self._check_hours(visit, machine)
        self._queues[machine].append(visit)
        self.cost += cost
        self.workload += duration
        return visit

    def _check_replanning(self, visit: Visit, choice: tuple[Any, ...]) -> None:
        rules, name = self.rules, self.rules.operation_name(*visit.op)
        if kept := rules.kept.get(visit.op):
            place = f"at {shown(kept[1])} on {rules.machine_name(kept[0])}"
            if kept[:2] != choice[:2]:
                self.faults.append(f"{name} has begun, and must stay {place}")
            elif kept != choice[: len(kept)]:
                own = " and ".join([f"option {kept[2]}", *map(rules.resource_name, kept[3])])
                self.faults.append(f"{name} has begun, and must keep {own}")
        elif 0 <= visit.start < rules.now:
            self.faults.append(
                f"{name} starts at {shown(visit.start)}, before now, {shown(rules.now)}"
            )

    def _check_work_left(self, visit: Visit, machine: int, left: Time) -> None:
        """The expected end of running work must leave it enough open time.

        Workers who are never open with the machine can only have been reported, and do not count.
        """
        rules = self.rules
        throughout = [resource for resource, work in visit.held if work >= visit.duration]
        can_meet = left and rules.hours(machine, (resource for resource, _ in visit.held))
        hours = rules.hours(machine, throughout if can_meet else ()) or ALWAYS
        if left and visit.end < (end := hours.end(self.rules.now, left)):
            self.faults.append(
                f"{self.rules.operation_name(*visit.op)} is expected to end at {shown(visit.end)}, "
                f"but the {shown(left)} of work that is left take until {shown(end)}"
            )

    def _check_hours(self, visit: Visit, machine: int) -> None:
        rules, start = self.rules, visit.start
        own = rules.machine_hours.get(machine, ALWAYS)
        working = [resource for resource, work in visit.held if work]
        if not own.is_open(start):
            fault = "when the machine is closed"
        elif away := [r for r in working if not rules.resource_hours.get(r, own).is_open(start)]:
            fault = f"when {rules.resource_name(away[0])} is closed"
        elif not own.pausing and visit.end > start + visit.duration:
            closing = "the machine or one of its resources" if working else "the machine"
            fault = f"and cannot end before {closing} closes"
        else:
            return
        name = rules.operation_name(*visit.op)
        self._report(rules.machine_name(machine), f"{name} starts at {shown(start)}, {fault}")

    def _check_overlap(self, earlier: Visit, fields: Mapping[str, Any], visit: Visit) -> None:
        """It starts before the earlier one, which has these fields, is through its wait."""
        job, step, wait = visit.job, visit.step, exactly(fields.get("wait", 0))
        done, is_previous = earlier.end + wait, earlier.step == step - 1
        other = "the previous operation" if is_previous else f"operation {earlier.step}"
        waiting = "the wait before it" if is_previous else f"the wait after {other}"
        event = f"{waiting if wait else other} ends"
        if "overlap" not in fields:
            self._too_early(job, step, visit.start, event, done)
            return
        head, tail = map(exactly, fields["overlap"])
        head_done = earlier.reached(head) if earlier.head is None else earlier.head
        if visit.start < (arrival := head_done + wait):
            self._too_early(job, step, visit.start, f"the head of {other} reaches it", arrival)
        elif (begins := visit.goes_on(max(visit.duration - tail, 0))) < done:
            self.faults.append(
                f"{self.rules.operation_name(job, step)} begins its tail at {shown(begins)}, "
                f"before {event} at {shown(done)}"
            )

    def _check_assembly(self, job: int, parts: Sequence[int]) -> None:
        part = max(parts, key=self.completions.__getitem__)
        event = f"job {quoted(self.instance.job_names[part])} is complete"
        for step, operation in enumerate(self.rules.jobs[job]):
            if not (predecessors(fields_of(operation), step) or (job, step) in self.rules.facts):
                start = exactly(self.point["starts"][job][step])
                if start < self.completions[part]:
                    self._too_early(job, step, start, event, self.completions[part])

    def _check_machine(self, machine: int, queue: list[Visit]) -> None:
        rules = self.rules
        queue.sort()
        faults = list(overlaps(rules, queue))
        setups: dict[tuple[int, int], Time] = {}
        if not faults and machine in rules.setups:
            in_turn = self.point.get("turns") is not None
            faults, done = changeovers(rules, machine, queue, in_turn=in_turn)
            self.setup_time += done.total
            setups = {} if faults else {visit.op: setup for visit, setup in done.each()}
        self._report(rules.machine_name(machine), *faults)
        for visit in queue if rules.has_needs else ():
            for resource, hold in holds_of(rules, visit, setups.get(visit.op, 0)):
                self._holds[resource].append(hold)
