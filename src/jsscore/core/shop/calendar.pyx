"""Calendars from their periods: building the table of breaks, and times beyond it."""
from libc.stdint cimport INT64_MAX, int32_t, int64_t

from jsscore.core.kernel.interface cimport Break
from jsscore.core.support.memory cimport Arena


cdef const Calendar* new_calendar(Arena arena, fields) except NULL:
    """The table has `n_breaks` of those that the period makes, and all others among them."""
    period, open, closed, pausing, n_breaks = fields
    cdef Calendar* calendar = <Calendar*>arena.take(1, sizeof(Calendar))
    calendar.period, calendar.pausing = period, pausing
    calendar.n_open, calendar.n_closed = len(open), len(closed)
    calendar.open, calendar.closed = copy_spans(arena, open), copy_spans(arena, closed)
    if bool(period) != bool(calendar.n_open) or period < 0 or n_breaks < 0 or (period and not (
        calendar.open.start < period
        and calendar.open[calendar.n_open - 1].end < calendar.open.start + period
    )):
        raise ValueError("a calendar is out of range")
    calendar.longest_stretch = 0 if period else INT64_MAX
    for span in calendar.open[:calendar.n_open]:
        calendar.longest_stretch = max(calendar.longest_stretch, span.end - span.start)
        calendar.open_time += span.end - span.start
    tabulate(calendar, arena, calendar.n_closed + n_breaks)
    return calendar


cdef const Span* copy_spans(Arena arena, pairs) except NULL:
    cdef Py_ssize_t index, count = len(pairs)
    cdef int64_t* times = arena.copy_ticks(pairs, 2 * count)
    for index in range(2 * count):
        if not (times[index - 1] if index else -1) < times[index] <= INT64_MAX // 2:
            raise ValueError("a calendar's stretches are out of order or range")
    return <Span*>times


cdef int tabulate(Calendar* calendar, Arena arena, int32_t most) except -1:
    cdef Break* breaks = <Break*>arena.take(most + 1, sizeof(Break))
    cdef Span stretch = Span(0, 0)
    cdef int32_t slot, count = 0
    while count < most and stretch.end < INT64_MAX // 2:
        breaks[count].begin = stretch.end
        stretch = open_stretch(calendar, stretch.end)
        breaks[count].end = calendar.last_break = stretch.start
        count += breaks[count].begin < breaks[count].end
    breaks[count] = Break(stretch.end, INT64_MAX)
    cdef int64_t* lost = arena.ticks(count + 1)
    for slot in range(count):
        lost[slot + 1] = lost[slot] + breaks[slot].end - breaks[slot].begin
    calendar.breaks, calendar.lost = breaks, lost
    while calendar.last_break >> calendar.shift > 4 * count:
        calendar.shift += 1
    calendar.last_index = (calendar.last_break >> calendar.shift) + 1
    cdef int32_t* index = arena.indices(calendar.last_index + 1)
    for slot in range(1, calendar.last_index + 1):
        index[slot] = index[slot - 1]
        while index[slot] < count and (breaks[index[slot]].end - 1) >> calendar.shift < slot:
            index[slot] += 1
    calendar.index = index
    return 0


cdef Span fit_by_period(
    const Calendar* calendar, int64_t time, int64_t work, bint pausing
) noexcept nogil:
    cdef Span stretch = open_stretch(calendar, time)
    cdef int64_t periods, start = stretch.start
    while stretch.end - stretch.start < work:
        time = stretch.end
        if pausing:
            work -= stretch.end - stretch.start
            if calendar.period:  # skip the whole ones before anything is closed
                periods = (next_closed(calendar, time).start - time) // calendar.period
                periods = max(min(periods, (work - 1) // calendar.open_time), 0)
                time += periods * calendar.period
                work -= periods * calendar.open_time
        stretch = open_stretch(calendar, time)
    return Span(start if pausing else stretch.start, stretch.start + work)


cdef Span open_stretch(const Calendar* calendar, int64_t time) noexcept nogil:
    """From the first open instant at or after this time, until the machine closes."""
    cdef Span closed, stretch = Span(time, INT64_MAX)
    cdef const Span* shift
    cdef int64_t base, first = calendar.open.start if calendar.period else 0
    while True:
        if calendar.period:
            base = time - first - (time - first + calendar.period) % calendar.period
            shift = calendar.open + count_ended(calendar.open, calendar.n_open, time - base)
            if shift == calendar.open + calendar.n_open:
                base, shift = base + calendar.period, calendar.open
            time, stretch.end = max(time, base + shift.start), base + shift.end
        closed = next_closed(calendar, time)
        if time < closed.start:
            return Span(time, min(stretch.end, closed.start))
        time = closed.end


cdef Span next_closed(const Calendar* calendar, int64_t time) noexcept nogil:
    cdef int32_t over = count_ended(calendar.closed, calendar.n_closed, time)
    return calendar.closed[over] if over < calendar.n_closed else Span(INT64_MAX, INT64_MAX)


cdef inline int32_t count_ended(const Span* spans, int32_t count, int64_t time) noexcept nogil:
    cdef int32_t middle, low = 0
    while low < count:
        middle = (low + count) >> 1
        if spans[middle].end <= time:
            low = middle + 1
        else:
            count = middle
    return low
