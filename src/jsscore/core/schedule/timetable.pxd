cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore.core.kernel.interface cimport Booking, Route, TimetableData
from jsscore.core.schedule.graph cimport Graph
from jsscore.core.shop.scalarisation cimport Scalarisation


@cython.final
cdef class Timetable:
    cdef Graph graph
    cdef TimetableData data
    cdef double cell        # in ticks
    cdef int32_t length     # the cells of one machine
    cdef int64_t n_movable  # the widths of the bookings that are not kept
    cdef Route* routes      # by job
    cdef Booking* bookings  # by operation
    cdef int32_t* middle    # by operation: in half cells, were its job never to wait
    cdef int32_t* counts    # room for `sort`

    cdef int make_room(self) except -1
    cdef int lay_out(self, int32_t job, const Scalarisation* own, double horizon) except -1
    cdef const float* charges(
        self, int32_t job, const Scalarisation* own, int64_t soonest
    ) except NULL
    cdef void book(self) noexcept
    cdef void keep_before(self, double time, int32_t margin) noexcept
    cdef void sort(self, int32_t* order) noexcept nogil
