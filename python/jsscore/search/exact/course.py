"""How an operation's work advances in the model, if it is done in one of its modes."""

from ortools.sat.python import cp_model

from jsscore.model.calendars import OpenTime
from jsscore.model.flat import Flat
from jsscore.search.exact.modes import Mode
from jsscore.search.exact.working_time import Expression, working_time


class Course:
    """All instants of a break have the same working time, so the model could pick any of them.

    Where a later or an earlier one would give a false gain, a constraint fixes the right one.
    """

    def __init__(
        self,
        model: cp_model.CpModel,
        flat: Flat,
        option: int,
        mode: Mode,
        start: cp_model.IntVar,
        chosen: list[cp_model.IntVar],
    ) -> None:
        self.model, self.horizon, self.mode, self.start = model, flat.horizon, mode, start
        self.chosen = chosen  # empty where there is no other
        self.duration, self.needs = int(flat.duration[option]), flat.needs_of(option)
        machine = flat.calendar_of.get(int(flat.machine[option]))
        self.pauses = any(each.calendar for each in mode.phases) and (
            not machine or machine.pausing
        )
        self._reached: dict[int, Expression] = {0: start}
        self._worked: dict[tuple[int, int], tuple[Expression, Expression]] = {}
        if not self.pauses:
            for until, calendar in mode.phases:
                if calendar:
                    self._require(self._between(calendar, start, start + until) == until)
        elif self.needs:
            # A start in a break would free a setter too soon, and so would misorder its holders.
            self._require(self._between(mode.phases[0].calendar, start, start + 1) == 1)
        self.end = self.reached(self.duration)

    def reached(self, work: int) -> Expression:
        """When so much of the work is done, or all of it."""
        work = min(work, self.duration)
        if not self.pauses:
            return self.start + work
        if work not in self._reached:
            calendar = self._calendar_after(work - 1)
            time = self._reached[work] = self._time_at(work, of_tick=work - 1)
            # Or else the next phase could begin late, which is a pause on purpose.
            if work < self.duration and self._calendar_after(work) is not calendar:
                self._require(self._between(calendar, time - 1, time) == 1)
        return self._reached[work]

    def tail_begins(self, tail: int) -> Expression:
        """When the last `tail` of the work begins. The model may pick an earlier time."""
        ahead = max(self.duration - tail, 0)
        return self._time_at(ahead, of_tick=ahead) if self.pauses and ahead else self.start + ahead

    def leave_room(self, begin: Expression, setup: Expression) -> None:
        """For a set-up between then and the start."""
        if self.mode.for_setup:
            self._require(self._between(self.mode.for_setup, begin, self.start) >= setup)

    def _time_at(self, work: int, of_tick: int) -> cp_model.IntVar:
        """Any instant at which so much is done, by the calendar of that tick of the work."""
        done = max((until for until, _ in self.mode.phases if until <= of_tick), default=0)
        time, since = self.model.new_int_var(0, self.horizon, ""), self.reached(done)
        self._require(time >= since + work - done)
        self._require(self._between(self._calendar_after(of_tick), since, time) == work - done)
        return time

    def _calendar_after(self, work: int) -> OpenTime | None:
        return next(calendar for until, calendar in self.mode.phases if work < until)

    def _between(self, calendar: OpenTime | None, one: Expression, other: Expression) -> Expression:
        """The open time."""
        if calendar is None:
            return other - one
        for time in (one, other):
            if (key := (id(calendar), id(time))) not in self._worked:
                worked = working_time(self.model, calendar, time, self.horizon + self.duration)
                self._worked[key] = worked, time  # kept alive, so that its id is not reused
        return self._worked[id(calendar), id(other)][0] - self._worked[id(calendar), id(one)][0]

    def _require(self, constraint: cp_model.BoundedLinearExpression | bool) -> None:
        self.model.add(constraint).only_enforce_if(self.chosen)
