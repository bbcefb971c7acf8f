"""The set-ups that have happened, and what each machine is set up for now."""

from collections import defaultdict
from typing import NamedTuple

from jsscore.model.facts import MachineState
from jsscore.model.units import Exact
from jsscore.replanning.claims import Claim
from jsscore.replanning.context import Context
from jsscore.replanning.course import Course
from jsscore.replanning.entry import Entry
from jsscore.replanning.reports import Report, Reports


class Visit(NamedTuple):
    """Begun work on a machine. It counts even if its order is gone."""

    entry: Entry
    op: int | None
    old_op: int | None  # if the old plan has it there and then


class Setups:
    """`states` is by machine, and `prepared` has the operations whose set-up alone has begun.

    It fills in the set-ups of the `entries` that the old plan does not know.
    """

    def __init__(
        self,
        context: Context,
        claims: dict[int, Claim],
        entries: dict[int, Entry],
        reports: Reports | None,
    ) -> None:
        self._context, self._flat, self._old = context, context.flat, context.followed
        self._entries, self._reports = entries, reports
        self._new_op = {old: op for op, old in context.old_op.items()}
        self.states: dict[int, MachineState] = {}
        self.prepared: list[int] = []
        if not self._flat.setups:
            return
        visits, announced = self._visits(claims), self._announced()
        names = self._old.shop.machine_names if self._old else ()
        old_numbers = {context.machines.find(name): number for number, name in enumerate(names)}
        for machine in self._flat.setups_on:
            own, old_machine = visits[machine], old_numbers.get(machine)
            state = self._after(machine, own, old_machine)
            state = (
                self._under_way(machine, own, old_machine, state, announced.get(machine)) or state
            )
            if state:
                self.states[machine] = state

    def _visits(self, claims: dict[int, Claim]) -> dict[int | None, list[Visit]]:
        context, old, visits = self._context, self._old, defaultdict(list)
        for op, entry in self._entries.items():
            old_op = context.old_op[op] if claims[op].known else None
            visits[context.machines.find(entry.machine)].append(Visit(entry, op, old_op))
        for old_op in old.order if old else ():
            if old and old_op not in self._new_op and self._has_begun(old_op):
                entry = old.entries[old_op]
                gone = entry._replace(fact=entry.fact._replace(end=min(entry.end, context.now)))
                visits[context.machines.find(entry.machine)].append(Visit(gone, None, old_op))
        for own in visits.values():
            own.sort(key=lambda visit: (visit.entry.start, visit.entry.work > 0))
        return visits

    def _has_begun(self, gone: int) -> bool:
        if self._reports and (report := self._reports.of_gone.get(gone)):
            return report.start is not None and report.start < self._context.now
        old = self._old
        if old and self._reports:
            return gone in old.stored
        return bool(old and old.entries[gone].start < self._context.now)

    def _after(
        self, machine: int, visits: list[Visit], old_machine: int | None
    ) -> MachineState | None:
        """Its state after these visits."""
        old, state, free = self._old, None, 0
        stored = (
            [op for op in old.queues[old_machine] if op in old.stored]
            if old and old_machine is not None
            else []
        )
        # The stored state holds from the last stored visit on, if the floor has taken back none.
        is_intact = set(stored) == {visit.old_op for visit in visits[: len(stored)]}
        for turn in range(len(visits) + 1):
            if turn == len(stored) and is_intact and old and old_machine in old.states:
                state = old.states[old_machine]
            if turn < len(visits):
                entry, op, old_op = visits[turn]
                if op is not None and old_op is None:
                    self._entries[op] = self._with_setup(machine, op, state, free)
                state, free = MachineState(entry.family), max(free, entry.end)
        return state

    def _with_setup(self, machine: int, op: int, state: MachineState | None, free: Exact) -> Entry:
        """It is taken to have had the usual set-up, just before its start."""
        entry = self._entries[op]
        setup = self._usual(machine, state, entry.family) + (state.setup if state else 0)
        start = min(max(entry.start - setup, free), entry.start)
        reported = self._reports.of[op].setup_start if self._reports else None
        if setup and reported is not None and 0 <= reported < entry.start:
            start = reported
        return entry._replace(fact=entry.fact._replace(setup=setup, setup_start=start))

    def _usual(self, machine: int, state: MachineState | None, family: str) -> Exact:
        times, exact = self._flat.setups_on[machine], self._flat.exact_time
        key = (state.family if state else None, family)
        in_units = {key: exact(times.get(key, 0))}
        usual: Exact = state.next_setup(in_units, family) if state else in_units[key]
        return usual

    def _announced(self) -> dict[int | None, tuple[int, Exact]]:
        """By machine: the operation whose set-up the floor says has begun, and when."""
        context, found = self._context, dict[int | None, tuple[int, Exact]]()
        for op, report in self._reports.of.items() if self._reports else ():
            start = self._setup_start(op, report)
            if op not in self._entries and start is not None and start < context.now:
                machine = context.machines.find(report.machine)
                found[machine] = min(
                    found.get(machine, (op, start)), (op, start), key=lambda p: p[1]
                )
        return found

    def _setup_start(self, op: int, report: Report) -> Exact | None:
        planned = self._context.planned(op)
        if not planned:
            return report.setup_start
        if self._reports and not self._reports.has_setups and report.start == planned.start:
            return planned.fact.setup_start if planned.fact.setup else None
        # Whoever clears a start means that nothing has begun.
        is_left_over = report.start is None and report.setup_start == planned.fact.setup_start
        return None if is_left_over else report.setup_start

    def _under_way(
        self,
        machine: int,
        visits: list[Visit],
        old_machine: int | None,
        state: MachineState | None,
        announced: tuple[int, Exact] | None,
    ) -> MachineState | None:
        """If the set-up of an operation that has not started has begun."""
        context, old, now = self._context, self._old, self._context.now
        free = max((visit.entry.end for visit in visits), default=0)
        queue = old.queues[old_machine] if old and old_machine is not None else []
        is_as_planned = [visit.old_op for visit in visits] == queue[: len(visits)]
        if old and is_as_planned and len(queue) > len(visits):
            entry, op = old.entries[coming := queue[len(visits)]], self._new_op.get(coming)
            planned = None if op is None else context.planned(op)
            is_confirmed = not self._reports or (
                planned and announced == (op, planned.fact.setup_start)
            )
            has_begun = entry.fact.setup and free <= entry.fact.setup_start < now <= entry.start
            if is_confirmed and has_begun:
                self.prepared += [] if op is None else [op]
                return old.setup_at(coming, now)
        if announced is None or (start := max(announced[1], free)) >= now:
            return None
        family = self._flat.family.get(announced[0], "")
        if state and state.setup_start is not None:  # it goes on from where it was
            start, first, spent = max(start, old.now if old else 0), state.setup_start, state.setup
        else:
            first, spent = start, 0
        needed = self._usual(machine, state, family)
        done = min(Course(self._flat, machine).done_by(now, start), needed)
        return MachineState(family, first, spent + done, needed - done) if needed else None
