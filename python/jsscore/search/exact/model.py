"""The shop for CP-SAT. An operation may start later than it could, which no regular objective gains
from, so each solution is decoded again."""

from collections.abc import Callable
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from jsscore.model.flat import Flat
from jsscore.model.objectives import Objective
from jsscore.model.schedule_arrays import Placement
from jsscore.search.exact.banks import Banks
from jsscore.search.exact.modes import Modes
from jsscore.search.exact.queues import Queues
from jsscore.search.exact.task import Task, Visit
from jsscore.search.exact.working_time import Expression


class Model:
    def __init__(self, flat: Flat, objectives: tuple[Objective, Objective], modes: Modes) -> None:
        self.flat, self.objectives, self.modes = flat, objectives, modes
        self.model = cp_model.CpModel()
        self.tasks: list[Task] = []  # by operation
        self.visits: list[Visit] = []  # by option
        counts_changes = any(objective.form.counts_changes for objective in objectives)
        self.queues = Queues(self.model, flat, flat.old_places if counts_changes else None)
        self.banks = Banks(self.model, flat, modes.hours)

    def build(self, should_stop: Callable[[], bool]) -> bool:
        """False if it was stopped."""
        for op in range(len(self.flat.wait)):
            if should_stop():
                return False
            self.tasks.append(task := Task(self.model, self.flat, self.modes, op))
            self.visits += task.visits
            self.banks.add(task)
        for task in self.tasks:
            if should_stop():
                return False
            self._add_arrival(task)
        self.banks.add_capacities()
        if not self.queues.add(self.visits, should_stop):
            return False
        self.first, self.second = map(self._total, self.objectives)
        return True

    def hint(self, model: cp_model.CpModel, placement: Placement) -> None:
        for task, time in zip(self.tasks, placement.starts.tolist(), strict=True):
            model.add_hint(task.start, time)
        for option, visit in enumerate(self.visits):
            for chosen in visit.chosen:
                model.add_hint(chosen, bool(placement.options[visit.task.op] == option))

    def placement(self, value: Callable[[Any], int]) -> Placement:
        options = [at for at, visit in enumerate(self.visits) if all(map(value, visit.chosen))]
        turns = [value(turn) for turn in self.queues.turns]
        return Placement(
            np.array([value(task.start) for task in self.tasks], np.int64),
            np.array(options, np.int32),
            np.array(turns, np.int32) if turns else None,
            self.banks.resources(value) if self.flat.n_slots else None,
        )

    def _add_arrival(self, task: Task) -> None:
        flat = self.flat
        if not flat.step[task.op]:
            self.model.add(task.start >= int(flat.release[flat.job[task.op]]))
        for earlier in flat.predecessors(task.op):
            self.queues.add_turns(earlier, task.op, [])
            if earlier in flat.overlap:
                self._add_overlap(earlier, task)
            else:
                self.model.add(task.start >= self._through_wait(earlier))

    def _add_overlap(self, earlier: int, task: Task) -> None:
        (head, tail), done = self.flat.overlap[earlier], self._through_wait(earlier)
        head_done = self.tasks[earlier].when(lambda course: course.reached(head))
        self.model.add(task.start >= head_done + int(self.flat.wait[earlier]))
        self.model.add(task.when(lambda course: course.tail_begins(tail)) >= done)

    def _through_wait(self, op: int) -> Expression:
        return self.tasks[op].end + int(self.flat.wait[op])

    def _total(self, objective: Objective) -> Expression:
        """At least the objective's total, and equal to it when minimised."""
        model, largest = self.model, objective.largest(self.flat)
        if objective.form.adds_setups:
            return cp_model.LinearExpr.sum(self.queues.setup_times)
        if objective.form.counts_changes:
            return self.queues.n_changes() + objective.offset(self.flat)
        if (by_option := objective.by_option(self.flat)) is not None:
            chosen = [visit.chosen[0] if visit.chosen else 1 for visit in self.visits]
            of_options = cp_model.LinearExpr.weighted_sum(chosen, by_option.tolist())
            return of_options + objective.offset(self.flat)
        dates = objective.dates(self.flat).tolist()
        completions = map(self._through_wait, self.flat.last.tolist())
        lateness = [end - date for end, date in zip(completions, dates, strict=True)]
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
