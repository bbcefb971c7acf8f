"""Where the cells of a machine's open time lie on the clock.

A timetable gives a machine cells only while it is open, so a booking has the same width wherever it
lies. The clock is needed only where a job goes from one machine to the next.
"""
from libc.stdint cimport INT64_MAX, int32_t, int64_t

from jsscore.core.kernel.interface cimport Break, Clock
from jsscore.core.shop.calendar cimport Calendar, next_break, working_time
from jsscore.core.support.clamp cimport clamped
from jsscore.core.support.memory cimport Arena


cdef const Clock* new_clock(
    Arena arena, const Calendar* calendar, int64_t free, int64_t origin, double cell, int32_t length
) except NULL:
    """For a machine that is first `free` then. The clock's cell 0 begins at `origin`."""
    cdef Clock* clock = <Clock*>arena.take(1, sizeof(Clock))
    cdef int32_t* to_clock = arena.indices(length + 1)
    cdef int32_t* from_clock = arena.indices(length + 1)
    free = max(free, origin)
    cdef const Break* closed = next_break(calendar, free) if calendar else NULL
    cdef int64_t worked, before = working_time(calendar, free)
    cdef int32_t own, time, lost = cells(free - origin, cell, length)
    clock[0] = Clock(to_clock, from_clock, length, calendar == NULL or calendar.pausing)
    for own in range(length + 1):
        while closed and closed.end < INT64_MAX:
            worked = working_time(calendar, closed.end) - before
            if cells(worked, cell, length + 1) > own:
                break
            # Where work may not pause, even the shortest break has to show.
            lost += not clock.pausing
            lost = max(cells(closed.end - origin - worked, cell, length), lost)
            closed += 1
        to_clock[own] = own + lost
    own = 0
    for time in range(length + 1):
        own += to_clock[own] < time
        from_clock[time] = own
    return clock


cdef inline int32_t cells(int64_t ticks, double cell, int32_t most) noexcept nogil:
    return <int32_t>clamped(ticks / cell + 0.5, 0, most)
