"""A calendar's working time as an expression of the clock, of a size that no horizon changes."""

from typing import TypeAlias

from ortools.sat.python import cp_model

from jsscore.model.calendars import OpenTime

Expression: TypeAlias = cp_model.LinearExpr | int


def working_time(
    model: cp_model.CpModel, calendar: OpenTime, time: Expression, horizon: int
) -> Expression:
    """The open time from 0 until then."""
    if not calendar.period:
        return time - _covered(model, time, calendar.closed, horizon)
    first, period = calendar.open[0][0], calendar.period
    # Counted from the period before time 0, whose last stretch may reach past that.
    periods = model.new_int_var(0, horizon // period + 1, "")
    rest = model.new_int_var(first, first + period - 1, "")
    model.add(time == (periods - 1) * period + rest)
    most = (horizon // period + 2) * calendar.open_in_a_period
    regular = model.new_int_var(0, most, "")
    within = _covered(model, rest, calendar.open, first + period)
    model.add(regular == periods * calendar.open_in_a_period + within)
    lost = list(zip(calendar.lost.begin.tolist(), calendar.lost.end.tolist(), strict=True))
    return regular - _covered(model, regular, lost, most) - calendar.before_time_0


def _covered(
    model: cp_model.CpModel, time: Expression, stretches: list[tuple[int, int]], most: int
) -> Expression:
    """How much of these stretches lies before a time of at most `most`."""
    parts = []
    for begin, end in stretches:
        if begin < end:
            since, part = model.new_int_var(0, most, ""), model.new_int_var(0, end - begin, "")
            model.add_max_equality(since, [time - begin, 0])
            model.add_min_equality(part, [since, end - begin])
            parts.append(part)
    return sum(parts)
