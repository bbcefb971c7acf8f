from libc.stdint cimport int32_t, int64_t

from jsscore.core.kernel.interface cimport Clock
from jsscore.core.shop.calendar cimport Calendar
from jsscore.core.support.memory cimport Arena


cdef const Clock* new_clock(
    Arena arena, const Calendar* calendar, int64_t free, int64_t origin, double cell, int32_t length
) except NULL


cdef inline bint keeps_time(const Clock* clock) noexcept nogil:
    """Whether each of the machine's cells is the same cell of the clock."""
    return clock.to_clock[clock.length] == clock.length
