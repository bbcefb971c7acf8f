from libc.stdint cimport int32_t, int64_t, uint8_t

from jsscore.core.kernel.interface cimport Move, SetupChange
from jsscore.core.schedule.graph cimport Graph, Insertion


cdef class Neighbours:
    cdef Graph graph
    cdef bint regular  # both objectives are
    cdef uint8_t* critical_by_job      # by node: a critical path goes on to its job successor
    cdef uint8_t* critical_by_machine  # by node: a critical path comes from its machine predecessor
    cdef int32_t* waiting    # the operations that a move could help, latest first
    cdef int32_t n_waiting
    cdef Insertion* insertions
    cdef Move* moves         # the same, as the kernel takes them
    cdef SetupChange* changes    # by move, in a general shop
    cdef int64_t* added_setup    # likewise: what the total set-up time changes by
    cdef int64_t span            # likewise: no time in `moves` or `changes` is greater
    cdef int32_t n_moves
    cdef int32_t capacity
    cdef int32_t reach       # the most operations that a move passes

    cdef void find_waiting(self) noexcept nogil
    cdef void list_moves(self, int32_t limit) noexcept nogil
    cdef void mark_charged_jobs(self) noexcept nogil
