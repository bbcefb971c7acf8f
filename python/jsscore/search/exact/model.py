"""The shop for CP-SAT. An operation may start later than it could, which no regular objective gains
from, so each solution is decoded again."""

import math
from collections import defaultdict
from collections.abc import Callable
from itertools import combinations, pairwise, permutations
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from jsscore.errors import SettingsError
from jsscore.model.calendars import OpenTime
from jsscore.model.objectives import Objective
from jsscore.model.schedule_arrays import Placement
from jsscore.search.exact.working_time import Expression, working_time
from jsscore.search.problem import Problem

MAX_DISJUNCTIONS = 2000  # beyond this a proof is out of reach anyway
MAX_TERMS = 2_000_000
MAX_TOTAL = 2**53  # CP-SAT compares bounds as doubles


class Visit(NamedTuple):
    """An option in the model."""

    op: int
    chosen: list[cp_model.IntVar]  # empty where there is no other
    start: cp_model.IntVar
    end: Expression
    interval: cp_model.IntervalVar
    # The same in the machine's working time:
    begins: Expression
    ends: Expression


def refuse_past_limits(problem: Problem) -> None:
    flat = problem.flat
    if any(objective.largest(flat) > MAX_TOTAL for objective in problem.objectives):
        raise SettingsError(
            "the exact method needs totals below 2**53; give times or weights in a larger unit"
        )
    options = np.bincount(flat.machine, minlength=problem.instance.n_machines)
    pairs = sum(int((options[table.machines] ** 2).sum()) for table in flat.setups)
    stretches = sum(
        int(options[each.owners].sum()) * (len(each.open) + len(each.closed))
        for each in flat.calendars
    )
    if pairs + 4 * stretches > MAX_TERMS:
        raise SettingsError(
            f"the exact model of these set-ups and calendars would have {pairs + 4 * stretches:,} "
            f"terms, and the limit is {MAX_TERMS:,}; use the fast method"
        )


class Model:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.flat, self.model = problem, problem.flat, cp_model.CpModel()
        self.calendar_of = {m: each for each in self.flat.calendars for m in each.owners}
        self.starts: list[cp_model.IntVar] = []  # by operation
        self.visits: list[Visit] = []  # by option
        self.completions: list[Expression] = []
        self.setup_times: list[Expression] = [
            self.flat.resumed.setup_time if self.flat.resumed else 0
        ]
        # Operations of zero length at one instant could otherwise wait for each other in a circle.
        count = len(self.flat.wait) if self.flat.ties_matter else 0
        self.turns = [self.model.new_int_var(0, count, "") for _ in range(count)]

    def build(self, should_stop: Callable[[], bool]) -> bool:
        """False if it was stopped."""
        flat, queues = self.flat, defaultdict(list)
        for job in range(len(flat.release)):
            if should_stop():
                return False
            self._add_route(job)
        for job, parts in flat.parts.items():
            for part in parts:
                self.model.add(self.starts[flat.first[job]] >= self.completions[part])
                self._add_turns(flat.last[part], flat.first[job], [])
        for machine, visit in zip(flat.machine.tolist(), self.visits, strict=True):
            queues[machine].append(visit)
        few = sum(math.comb(len(queue), 2) for queue in queues.values()) <= MAX_DISJUNCTIONS
        for machine, queue in queues.items():
            self.model.add_no_overlap(visit.interval for visit in queue)
            free = flat.resumed.free.get(machine, 0) if flat.resumed else 0
            for visit in queue if free else ():
                self.model.add(visit.start >= free).only_enforce_if(visit.chosen)
            if machine in flat.setups_on:
                if not self._add_setups(machine, queue, free, should_stop):
                    return False
            elif few or self.turns:
                self._add_disjunctions(queue)
        self.first, self.second = map(self._total, self.problem.objectives)
        return True

    def hint(self, model: cp_model.CpModel, placement: Placement) -> None:
        for start, time in zip(self.starts, placement.starts.tolist(), strict=True):
            model.add_hint(start, time)
        for option, visit in enumerate(self.visits):
            for chosen in visit.chosen:
                model.add_hint(chosen, bool(placement.options[visit.op] == option))

    def placement(self, value: Callable[[Any], int]) -> Placement:
        options = [at for at, visit in enumerate(self.visits) if all(map(value, visit.chosen))]
        return Placement(
            np.array([value(start) for start in self.starts], np.int64),
            np.array(options, np.int32),
            np.array([value(turn) for turn in self.turns], np.int32) if self.turns else None,
        )

    def _add_route(self, job: int) -> None:
        flat = self.flat
        ready: Expression = int(flat.release[job])
        steps = range(flat.first[job], flat.first[job + 1])
        for op in steps:
            start = self._new_time(flat.horizon - int(flat.shortest[op]))
            self.starts.append(start)
            self.model.add(start >= ready)
            ready = self._add_options(op, start) + int(flat.wait[op])
        for op, following in pairwise(steps):
            self._add_turns(op, following, [])
        self.completions.append(ready)

    def _add_options(self, op: int, start: cp_model.IntVar) -> Expression:
        """Returns the operation's end."""
        options = range(self.flat.first_option[op], self.flat.first_option[op + 1])
        if len(options) == 1:
            self.visits.append(self._visit(op, options[0], start, []))
            return self.visits[-1].end
        end, chosen = self._new_time(), [self.model.new_bool_var("") for _ in options]
        self.model.add_exactly_one(chosen)
        self.model.add(end >= start + int(self.flat.shortest[op]))
        for option, flag in zip(options, chosen, strict=True):
            self.visits.append(self._visit(op, option, start, [flag]))
            self.model.add(end == self.visits[-1].end).only_enforce_if(flag)
        return end

    def _visit(
        self, op: int, option: int, start: cp_model.IntVar, chosen: list[cp_model.IntVar]
    ) -> Visit:
        model, duration = self.model, int(self.flat.duration[option])
        calendar: OpenTime | None = self.calendar_of.get(int(self.flat.machine[option]))
        length: Expression = duration
        end: Expression = start + duration
        if calendar and calendar.pausing and duration:
            length, end = model.new_int_var(duration, self.flat.horizon, ""), self._new_time()
        interval = model.new_optional_interval_var(
            start, length, end, chosen[0] if chosen else True, ""
        )
        if calendar is None:
            return Visit(op, chosen, start, end, interval, start, end)
        horizon = self.flat.horizon + duration
        begins, ends = (working_time(model, calendar, time, horizon) for time in (start, end))
        model.add(ends - begins == duration).only_enforce_if(chosen)
        return Visit(op, chosen, start, end, interval, begins, ends)

    def _add_disjunctions(self, queue: list[Visit]) -> None:
        """Implied by no-overlap, but as choices to branch on they shorten proofs tenfold."""
        for one, other in combinations(queue, 2):
            first, both = self.model.new_bool_var(""), one.chosen + other.chosen
            self._add_order(one, other, [first, *both])
            self._add_order(other, one, [~first, *both])

    def _add_setups(
        self, machine: int, queue: list[Visit], free: int, should_stop: Callable[[], bool]
    ) -> bool:
        """A circuit through the queue, since only an operation's very neighbour counts."""
        model, times, resumed = self.model, self.flat.setups_on[machine], self.flat.resumed
        first = resumed.family.get(machine) if resumed else None
        if calendar := self.calendar_of.get(machine):
            free = calendar.open_until(free)
        arcs: list[tuple[int, int, Any]] = [(0, 0, model.new_bool_var(""))]
        families = [self.flat.family.get(visit.op, "") for visit in queue]

        def add_arc(before: int, after: int, gap: Expression) -> cp_model.IntVar:
            arcs.append((before, after, taken := model.new_bool_var("")))
            if setup := times.get((families[before - 1] if before else first, families[after - 1])):
                model.add(gap >= setup).only_enforce_if(taken)
                self.setup_times.append(setup * taken)
            return taken

        for node, visit in enumerate(queue, 1):
            add_arc(0, node, visit.begins - free)
            arcs.append((node, 0, model.new_bool_var("")))
            arcs += [(node, node, ~chosen) for chosen in visit.chosen]
            # Or else the queue could be a circuit of its own, which takes no time.
            model.add_bool_or([~arcs[0][2], *(~chosen for chosen in visit.chosen)])
        for (before, one), (after, other) in permutations(enumerate(queue, 1), 2):
            if after == 1 and should_stop():
                return False
            self._add_order(one, other, [add_arc(before, after, other.begins - one.ends)])
        model.add_circuit(arcs)
        return True

    def _add_order(self, one: Visit, other: Visit, conditions: list[Any]) -> None:
        self.model.add(one.end <= other.start).only_enforce_if(conditions)
        self._add_turns(one.op, other.op, conditions)

    def _add_turns(self, op: int, later: int, conditions: list[Any]) -> None:
        if self.turns:
            self.model.add(self.turns[op] < self.turns[later]).only_enforce_if(conditions)

    def _new_time(self, latest: int | None = None) -> cp_model.IntVar:
        return self.model.new_int_var(0, self.flat.horizon if latest is None else latest, "")

    def _total(self, objective: Objective) -> Expression:
        """At least the objective's total, and equal to it when minimised."""
        model, largest = self.model, objective.largest(self.flat)
        if objective.form.adds_setups:
            return cp_model.LinearExpr.sum(self.setup_times)
        dates = objective.dates(self.flat).tolist()
        lateness = [end - date for end, date in zip(self.completions, dates, strict=True)]
        if objective.form.is_maximum:
            worst = model.new_int_var(0, largest, "")
            for late in lateness:
                model.add(worst >= late)
            return worst
        terms = lateness
        if objective.form.counts_jobs:
            flags = [model.new_bool_var("") for _ in lateness]
            for flag, late in zip(flags, lateness, strict=True):
                model.add(late <= 0).only_enforce_if(~flag)
            terms = list(flags)
        elif objective.against == "due":
            terms = [model.new_int_var(0, self.flat.horizon + abs(date), "") for date in dates]
            for tardiness, late in zip(terms, lateness, strict=True):
                model.add(tardiness >= late)
        return cp_model.LinearExpr.weighted_sum(terms, objective.weights(self.flat).tolist())
