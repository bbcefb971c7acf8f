from libc.stdint cimport int32_t, int64_t

from jsscore.core.kernel.interface cimport MAX_NEEDS
from jsscore.core.shop.calendar cimport Calendar


cdef struct Joint:
    # The calendars of an operation's machine and resources. Its set-up needs all of them.
    int32_t count
    bint pausing
    int64_t period  # after which all of their shifts repeat
    const Calendar* calendars[1 + MAX_NEEDS]
    int64_t until[1 + MAX_NEEDS]  # how much of the work needs each


cdef int64_t work_through(
    const Joint* joint, int64_t done, int64_t time, int64_t work
) noexcept nogil
cdef int64_t reached(const Joint* joint, int64_t time, int64_t work) noexcept nogil
cdef int64_t unbroken_start(const Joint* joint, int64_t time, int64_t latest) noexcept nogil
cdef int64_t late_enough(
    const Joint* joint, int64_t low, int64_t high, int64_t lead, int64_t done
) noexcept nogil
cdef bint can_work(const Joint* joint) noexcept nogil
