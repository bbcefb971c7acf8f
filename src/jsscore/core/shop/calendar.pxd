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
    const Span* open      # in order; only the last may reach into the next period
    const Span* closed    # in order
    int32_t n_open
    int32_t n_closed
    bint pausing
    const Break* breaks
    int64_t last_break    # when the last one that ends does so
    const int32_t* index  # by time >> shift: a break that is not past the first to end after it
    int64_t last_index
    int32_t shift


cdef const Calendar* new_calendar(Arena arena, fields) except NULL
cdef Span fit_by_period(
    const Calendar* calendar, int64_t time, int64_t work, bint pausing
) noexcept nogil


cdef inline const Break* next_break(const Calendar* calendar, int64_t time) noexcept nogil:
    """The first that ends after this time."""
    cdef int64_t slot = min(time >> calendar.shift, calendar.last_index)
    cdef const Break* found = calendar.breaks + calendar.index[slot]
    while found.end <= time:
        found += 1
    return found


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
    if calendar == NULL:
        ready = max(ready, free + setup)
        return Span(ready, ready + duration)
    ready = max(ready, fit(calendar, free, setup, True).end if setup else free)
    return fit(calendar, ready, duration, calendar.pausing) if duration else Span(ready, ready)
