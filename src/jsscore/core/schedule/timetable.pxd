cimport cython
from libc.stdint cimport int16_t, int32_t, int64_t

from jsscore.core.kernel.interface cimport Anchor, Booking, Clock, Route, TimetableData
from jsscore.core.schedule.graph cimport Graph
from jsscore.core.shop.scalarisation cimport Scalarisation
from jsscore.core.support.memory cimport Arena


cdef int16_t* aligned(Arena arena, size_t count) except NULL


cdef struct Row:  # a machine's cells
    int32_t first
    double setup         # in ticks: the mean before its operations, which widens each booking
    const Clock* clock   # NULL if the machine has no work, and so no cells


cdef struct BankRow:  # a bank's cells, which count the working time of one machine's calendar
    int32_t first        # or -1 if it has none
    int32_t machine
    double load          # the share of its members' time that the schedule holds them
    int32_t n_waiting    # the operations that wait for it


@cython.final
cdef class Timetable:
    cdef Graph graph
    cdef TimetableData data
    cdef double cell         # in ticks
    cdef int64_t origin      # when the first cell begins
    cdef double horizon      # when all jobs must end, as far as they can
    cdef int32_t length      # the cells of one machine
    cdef int32_t widest      # the band of delays that there is room for
    cdef int32_t most_steps  # in a route
    cdef int64_t n_movable   # the widths of the bookings that are not fixed
    cdef Row* rows           # by machine
    cdef BankRow* bank_rows  # by the bank's first member
    cdef int32_t* jobs       # each after its parts
    cdef int64_t* soonest    # by job: its completion, were it never to wait
    cdef Route* routes       # by job
    cdef Booking* bookings   # by operation
    cdef Anchor* anchors     # by operation
    cdef int32_t* middle     # by operation: in half cells of its machine, without delay
    cdef int32_t* keys       # room for `sort`
    cdef int32_t* counts

    cdef void fill(self, const Scalarisation* own, double fixed_share) noexcept nogil
    cdef void book(self) noexcept nogil
    cdef void sort(self, int32_t* order) noexcept nogil

    cdef inline int32_t half_cells(self, int32_t op) noexcept nogil:
        """The working time of its middle."""
        return self.middle[op] + 2 * self.bookings[op].delay
