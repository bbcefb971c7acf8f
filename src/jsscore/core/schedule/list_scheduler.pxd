from libc.stdint cimport int32_t, int64_t

from jsscore.core.schedule.timetable cimport Timetable

cdef enum:
    UNPLACED = -1


cdef struct Entry:  # an operation in its machine's queue
    int64_t duration
    double priority  # the lower, the sooner
    int32_t op
    int32_t in_job   # the node before it


cdef class ListScheduler:
    cdef Timetable table
    cdef double duration_weight  # in a priority
    cdef int32_t* planned   # the operations, by their middles in the timetable
    cdef Entry* queues      # the same, grouped by machine
    cdef int32_t* first     # by machine: where its queue begins
    cdef int32_t* head      # and where the rest of it does
    cdef int64_t* free      # by machine
    cdef int32_t* family    # by machine: the one that it is set up for
    cdef int64_t* done      # by node of the graph; UNPLACED until it is known
    cdef int64_t* completion
    cdef int32_t* last_op   # by machine: room for counting changes

    cdef void line_up(self) noexcept nogil
    cdef void dispatch(self, int32_t* order, int64_t* totals) noexcept nogil
