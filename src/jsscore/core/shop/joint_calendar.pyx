"""Work that advances only while a machine and the resources that it holds are all open.

No calendar is made for a combination, since there can be very many. Each is walked on its own.
"""
from libc.stdint cimport INT64_MAX, int32_t, int64_t

from jsscore.core.shop.calendar cimport Calendar, Span, fit, next_closed, open_from


cdef inline Span open_together(
    const Joint* joint, int64_t done, int64_t time, int64_t latest
) noexcept nogil:
    """The next open stretch of those that are needed after `done` of the work. The search for it
    ends after `latest`."""
    cdef Span own, stretch = Span(time, INT64_MAX)
    cdef int32_t index = 0, settled = 0
    while settled < joint.count and stretch.start <= latest:
        settled += 1
        if joint.until[index] > done:
            own = open_from(joint.calendars[index], stretch.start)
            if own.start > stretch.start:
                stretch, settled = own, 1
            stretch.end = min(stretch.end, own.end)
        index = index + 1 if index + 1 < joint.count else 0
    return stretch


cdef int64_t work_through(
    const Joint* joint, int64_t done, int64_t time, int64_t work
) noexcept nogil:
    """The end of some work that pauses for those calendars. With `done` at -1, they are all."""
    if joint.count == 1 and joint.until[0] > done:
        return fit(joint.calendars[0], time, work, True).end
    cdef Span stretch
    cdef int64_t periods, marked = time, work_then = work
    while True:
        stretch = open_together(joint, done, time, INT64_MAX)
        if stretch.end - stretch.start >= work:
            return stretch.start + work
        time, work = stretch.end, work - (stretch.end - stretch.start)
        if time - marked == joint.period:  # the next periods are like this one, until one closes
            periods = (first_closed(joint, marked) - time) // joint.period
            periods = max(min(periods, (work - 1) // (work_then - work)), 0)
            time, work = time + periods * joint.period, work - periods * (work_then - work)
        if time - marked >= joint.period:
            marked, work_then = time, work


cdef inline int64_t first_closed(const Joint* joint, int64_t time) noexcept nogil:
    cdef int64_t first = INT64_MAX
    cdef int32_t index
    for index in range(joint.count):
        first = min(first, next_closed(joint.calendars[index], time).start)
    return first


cdef int64_t reached(const Joint* joint, int64_t time, int64_t work) noexcept nogil:
    """When so much is done of work that may pause and begins as soon after `time` as it can."""
    cdef int64_t goal, done = 0
    cdef int32_t index
    while done < work:
        goal = work
        for index in range(joint.count):
            if joint.until[index] > done:
                goal = min(goal, joint.until[index])
        time, done = work_through(joint, done, time, goal - done), goal
    return time


cdef int64_t unbroken_start(const Joint* joint, int64_t time, int64_t latest) noexcept nogil:
    """The first from which each calendar stays open for as long as it is needed. The search for it
    ends after `latest`."""
    cdef int64_t start
    cdef int32_t index = 0, settled = 0
    while settled < joint.count and time <= latest:
        settled += 1
        if joint.until[index]:
            start = fit(joint.calendars[index], time, joint.until[index], False).start
            if start > time:
                time, settled = start, 1
        index = index + 1 if index + 1 < joint.count else 0
    return time


cdef int64_t late_enough(
    const Joint* joint, int64_t low, int64_t high, int64_t lead, int64_t done
) noexcept nogil:
    """The least time from `low` to `high` from which what follows the first `lead` of the work
    begins no sooner than `done`. `high` is late enough, and mostly the answer."""
    cdef int64_t tried = high - 1
    while low < high:
        if reached(joint, tried, lead + 1) > done:
            high = tried
        else:
            low = tried + 1
        tried = low + (high - low) // 2
    return high


cdef bint can_work(const Joint* joint) noexcept nogil:
    """Whether they are ever open together, and for long enough if the work may not pause. Only
    then do the functions above come to an end."""
    cdef const Calendar* calendar
    cdef int64_t time = 0
    cdef int32_t index
    for index in range(joint.count):
        calendar = joint.calendars[index]
        if not joint.pausing and joint.until[index] > calendar.longest_stretch:
            return False
        if calendar.n_closed:
            time = max(time, calendar.closed[calendar.n_closed - 1].end)
    cdef int64_t latest = time + joint.period
    return joint.count < 2 or (
        open_together(joint, -1, time, latest).start <= latest
        and (joint.pausing or unbroken_start(joint, time, latest) <= latest)
    )
