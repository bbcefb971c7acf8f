# When work on a machine starts and ends. Times near the present are looked up in a table of breaks,
# and those beyond it are worked out from the period.
from libc.stdint cimport INT64_MAX, int32_t, int64_t

from jsscore.core.kernel.interface cimport Break
from jsscore.core.support.memory cimport Arena


cdef struct Span:
    int64_t start
    int64_t end


cdef struct Calendar:
    int64_t period        # 0 for a machine that is open but for `closed`
    int64_t open_time     # in a period
    int64_t longest_stretch  # that is open again and again
    const Span* open      # in order; only the last may reach into the next period
    const Span* closed    # in order
    int32_t n_open
    int32_t n_closed
    bint pausing
    const Break* breaks
    const int64_t* lost   # by break: the length of all those before it
    int64_t last_break    # when the last one that ends does so
    const int32_t* index  # by time >> shift: a break that is not past the first to end after it
    int64_t last_index
    int32_t shift


cdef const Calendar* new_calendar(Arena arena, fields) except NULL
cdef Span fit_by_period(
    const Calendar* calendar, int64_t time, int64_t work, bint pausing
) noexcept nogil
cdef Span open_stretch(const Calendar* calendar, int64_t time) noexcept nogil
cdef Span next_closed(const Calendar* calendar, int64_t time) noexcept nogil


cdef inline const Break* next_break(const Calendar* calendar, int64_t time) noexcept nogil:
    """The first that ends after this time."""
    cdef int64_t slot = min(time >> calendar.shift, calendar.last_index)
    cdef const Break* found = calendar.breaks + calendar.index[slot]
    while found.end <= time:
        found += 1
    return found


cdef inline Span open_from(const Calendar* calendar, int64_t time) noexcept nogil:
    """As `open_stretch`, by the table where that reaches."""
    cdef const Break* closed = next_break(calendar, time)
    if time < closed.begin:
        return Span(time, closed.begin)
    if closed.end == INT64_MAX:
        return open_stretch(calendar, time)
    return Span(closed.end, closed[1].begin)


cdef inline Span fit(
    const Calendar* calendar, int64_t time, int64_t work, bint pausing
) noexcept nogil:
    """Work of some length, as soon after `time` as it can be done."""
    cdef const Break* closed = next_break(calendar, time)
    cdef Span span = Span(time, time + work)
    while closed.begin < span.end:
        if closed.end == INT64_MAX:
            return fit_by_period(calendar, time, work, pausing)
        if pausing and span.start < closed.begin:
            span.end += closed.end - closed.begin
        else:
            span = Span(closed.end, closed.end + work)
        closed += 1
    return span


cdef inline Span place(
    const Calendar* calendar, int64_t free, int64_t setup, int64_t ready, int64_t duration
) noexcept nogil:
    """An operation after its set-up and its job. A machine without a calendar has NULL."""
    cdef int64_t start = max(ready, free + setup)
    if calendar == NULL or start + duration <= next_break(calendar, free).begin:
        return Span(start, start + duration)
    ready = max(ready, fit(calendar, free, setup, True).end if setup else free)
    return fit(calendar, ready, duration, calendar.pausing) if duration else Span(ready, ready)


# The next two serve estimates only. They take a machine to be open before time 0 and beyond its
# table of breaks.

cdef inline int64_t working_time(const Calendar* calendar, int64_t time) noexcept nogil:
    """For how long the machine has been open by this time."""
    if calendar == NULL or time <= 0:
        return time
    cdef const Break* closed = next_break(calendar, time)
    if closed.end < INT64_MAX:
        time = min(time, closed.begin)
    return time - calendar.lost[closed - calendar.breaks]


cdef inline int64_t latest_start(
    const Calendar* calendar, int64_t end, int64_t work, bint pausing
) noexcept nogil:
    """Of work that must be done by `end`."""
    cdef int64_t start = end - work
    if calendar == NULL or end <= 0 or work == 0:
        return start
    cdef const Break* closed = next_break(calendar, end)
    if closed.begin < end and closed.end < INT64_MAX:
        start = closed.begin - work
    while closed > calendar.breaks and (closed - 1).end > start:
        closed -= 1
        start = start - (closed.end - closed.begin) if pausing else closed.begin - work
    return start
