cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from jsscore.core.kernel.interface cimport Move
from jsscore.core.schedule.graph cimport Graph


@cython.final
cdef class Neighbours:
    cdef Graph graph
    cdef bint regular  # both objectives are
    cdef uint8_t* critical_by_job      # by node: a critical path goes on to its job successor
    cdef uint8_t* critical_by_machine  # by node: a critical path comes from its machine predecessor
    cdef int32_t* waiting    # the operations that a move could help, latest first
    cdef int32_t n_waiting
    cdef Move* moves
    cdef int32_t* past       # by move: the last operation that the lifted one passes
    cdef int32_t n_moves
    cdef int32_t capacity
    cdef int32_t reach       # the most operations that a move passes

    cdef void find_waiting(self) noexcept nogil
    cdef void list_moves(self, int32_t limit) noexcept nogil
    cdef void add_delay(self, int32_t op, int32_t past) noexcept nogil
    cdef void mark_charged_jobs(self) noexcept nogil
    cdef bint can_pass(self, int32_t op) noexcept nogil

    cdef inline void add(
        self, int32_t op, int32_t past, int32_t successor, int64_t end
    ) noexcept nogil:
        self.moves[self.n_moves] = Move(
            end, self.graph.position[op], self.graph.position[successor]
        )
        self.past[self.n_moves] = past
        self.n_moves += 1
