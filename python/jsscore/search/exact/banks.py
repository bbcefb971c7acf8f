"""Workers and tools in the model.

Resources that have one calendar and meet the same needs form a *bank*. The model only counts how
many of a bank are held, so it never tries like resources in each other's places. Holds that never
exceed that count can always be dealt out, in the order of their beginnings.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from jsscore.model.arrays import Indices
from jsscore.model.flat import Flat
from jsscore.model.schedule_arrays import slots
from jsscore.search.exact.course import Course
from jsscore.search.exact.task import Task
from jsscore.search.exact.working_time import Expression
from jsscore.search.need_arrays import banks_of


class Hold(NamedTuple):
    """What meets an operation's first need, or its second, and so on."""

    takes: dict[int, cp_model.IntVar]  # by bank
    lasts: cp_model.IntVar  # false only if it lasts no time
    begin: Expression
    end: Expression

    def is_idle(self, value: Callable[[Any], int]) -> bool:
        """Whether it holds nothing in a solution."""
        return not value(self.lasts) or value(self.begin) == value(self.end)


class Banks:
    def __init__(self, model: cp_model.CpModel, flat: Flat, hours: Sequence[int]) -> None:
        self.model, self.flat, self.hours = model, flat, hours
        self.members = {own[0]: own for own in banks_of(flat)}  # a bank goes by its first member
        self.holds: list[list[Hold]] = []  # by operation
        self._free = flat.resumed.resource_free if flat.resumed else {}
        self._intervals: dict[int, list[cp_model.IntervalVar]] = defaultdict(list)

    def add(self, task: Task) -> None:
        """Each operation in turn."""
        count = max(len(course.needs) for course in task.courses)
        self.holds.append(holds := [self._hold(task, slot) for slot in range(count)])
        for bank in {bank for hold in holds for bank in hold.takes}:
            takes = [hold.takes[bank] for hold in holds if bank in hold.takes]
            if len(takes) > len(self.members[bank]):
                self.model.add(sum(takes) <= len(self.members[bank]))

    def add_capacities(self) -> None:
        for bank, intervals in self._intervals.items():
            members = self.members[bank]
            intervals += [
                self.model.new_fixed_size_interval_var(0, self._free[resource], "")
                for resource in members
                if self._free.get(resource)
            ]
            if members[1:]:
                self.model.add_cumulative(intervals, [1] * len(intervals), len(members))
            else:
                self.model.add_no_overlap(intervals)

    def resources(self, value: Callable[[Any], int]) -> Indices:
        """By operation and need, in a solution."""
        met = [
            (hold.is_idle(value), value(hold.begin), op, slot, bank, value(hold.end))
            for op, holds in enumerate(self.holds)
            for slot, hold in enumerate(holds)
            for bank, takes in hold.takes.items()
            if value(takes)
        ]
        rows, free = [[-1] * len(holds) for holds in self.holds], dict(self._free)
        # What lasts no time comes last, and takes any resource that its operation has not.
        for is_idle, _, op, slot, bank, end in sorted(met):
            others = (each for each in self.members[bank] if each not in rows[op])
            rows[op][slot] = resource = min(others, key=lambda each: free.get(each, 0))
            if not is_idle:
                free[resource] = end
        return slots(self.flat, rows)

    def _hold(self, task: Task, slot: int) -> Hold:
        model = self.model
        courses = [course for course in task.courses if course.needs[slot:]]
        candidates = [self._banks(course, slot) for course in courses]
        takes = {bank: model.new_bool_var("") for bank in sorted(set().union(*candidates))}
        lasts, works = model.new_bool_var(""), [_held_work(course, slot) for course in courses]
        model.add_at_most_one(takes.values())
        for course, banks, work in zip(courses, candidates, works, strict=True):
            model.add_bool_or(takes[bank] for bank in banks).only_enforce_if(course.chosen)
            if work:
                model.add_bool_or([lasts]).only_enforce_if(course.chosen)
        for course in task.courses:
            if not course.needs[slot:]:
                model.add_bool_and(~flag for flag in takes.values()).only_enforce_if(course.chosen)
        begin = task.changeover.begin if task.changeover else task.start
        if task.changeover:
            model.add(task.changeover.length == 0).only_enforce_if(~lasts)
        end, length = task.when(partial(_released, slot=slot)), self._length(task, works)
        for bank, is_held in takes.items():
            if not all(works):  # since `add_no_overlap` gives even an empty interval its turn
                is_held = model.new_bool_var("")
                model.add_bool_or([~takes[bank], ~lasts, is_held])
            interval = model.new_optional_interval_var(begin, length, end, is_held, "")
            self._intervals[bank].append(interval)
        return Hold(takes, lasts, begin, end)

    def _banks(self, course: Course, slot: int) -> list[int]:
        listed, hours = course.needs[slot].resources, course.mode.hours[slot]
        return [each for each in listed if each in self.members and self.hours[each] == hours]

    def _length(self, task: Task, works: list[int]) -> cp_model.IntVar:
        if task.changeover or any(course.pauses for course in task.courses):
            return self.model.new_int_var(min(works), self.flat.horizon, "")
        return self.model.new_int_var_from_domain(cp_model.Domain.from_values(works), "")


def _held_work(course: Course, slot: int) -> int:
    return course.needs[slot].held_for(course.duration) if course.needs[slot:] else 0


def _released(course: Course, slot: int) -> Expression:
    return course.reached(_held_work(course, slot))
