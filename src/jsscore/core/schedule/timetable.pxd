cimport cython
from libc.stdint cimport int16_t, int32_t, int64_t

from jsscore.core.kernel.interface cimport Booking, Charge, Route, TimetableData
from jsscore.core.schedule.graph cimport Graph
from jsscore.core.shop.scalarisation cimport Scalarisation
from jsscore.core.support.memory cimport Arena


cdef int16_t* aligned(Arena arena, size_t count) except NULL


@cython.final
cdef class Timetable:
    cdef Graph graph
    cdef TimetableData data
    cdef double cell        # in ticks
    cdef double horizon     # when all jobs must end, as far as they can
    cdef int32_t length     # the cells of one machine
    cdef int32_t widest     # the band of delays that there is room for
    cdef int32_t most_steps  # in a route
    cdef int64_t n_movable  # the widths of the bookings that are not kept
    cdef Route* routes      # by job
    cdef Booking* bookings  # by operation
    cdef int32_t* middle    # by operation: in half cells, were its job never to wait
    cdef int32_t* counts    # room for `sort`

    cdef int make_room(self) except -1
    cdef void fill(self, const Scalarisation* own) noexcept nogil
    cdef void lay_out(self, int32_t job, const Scalarisation* own) noexcept nogil
    cdef Charge charge(
        self, int32_t job, int side, int64_t soonest, double above, double weight
    ) noexcept nogil
    cdef void keep_before(self, double time, int32_t margin) noexcept nogil
    cdef void sort(self, int32_t* order) noexcept nogil

    cdef inline int32_t half_cells(self, int32_t op) noexcept nogil:
        """The time of its middle."""
        return self.middle[op] + 2 * self.bookings[op].delay
