cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from jsscore.core.kernel.interface cimport Move
from jsscore.core.schedule.graph cimport Graph, Insertion
from jsscore.core.support.random cimport Random


@cython.final
cdef class Neighbours:
    cdef Graph graph
    cdef Random random
    cdef bint regular       # both objectives are
    cdef bint all_critical  # no path says what a move could help
    cdef int32_t reach      # a move that passes more operations is listed only if it is promising
    cdef int32_t far        # the most operations that any move of a critical operation passes
    cdef uint8_t* critical_by_job      # by node: a critical path goes on to its job successor
    cdef uint8_t* critical_by_machine  # by node: a critical path comes from its machine predecessor
    cdef int32_t* critical  # the operations that a move could help, latest first
    cdef int32_t n_critical
    cdef int32_t* cursor    # by machine: an operation near the last one that was looked for

    cdef Insertion* insertions
    cdef Move* moves           # the same, as the kernel takes them
    cdef int64_t* added_setup  # by move: what the total set-up time changes by
    cdef int64_t span          # no time in `moves` is greater
    cdef int32_t n_moves
    cdef int32_t limit         # on that, in this listing
    cdef int32_t capacity      # and in any

    cdef void find_critical(self) noexcept nogil
    cdef void list_moves(self, int32_t limit) noexcept nogil
    cdef void list_landings(self, int32_t op, int32_t limit) noexcept nogil
