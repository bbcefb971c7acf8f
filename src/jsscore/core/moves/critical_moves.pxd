from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t

from jsscore.core.anneals.acceptance cimport Noise
from jsscore.core.moves.tabu cimport Tabu, forbids_move
from jsscore.core.schedule.graph cimport Graph, Insertion
from jsscore.core.schedule.tails cimport Tails
from jsscore.core.support.random cimport Random, below


cdef struct Link:
    # An operation of the critical path. Times are in its machine's working time.
    int32_t op
    int64_t duration
    int64_t sooner  # by how much its job would let it start sooner
    int64_t later   # and end later, without lengthening the path


cdef class CriticalMoves:
    cdef Graph graph
    cdef Tails tails
    cdef Tabu tabu
    cdef Random random
    cdef Noise noise
    cdef double work_weight  # of the work that a change of machine adds, beside its estimate
    cdef Link* path          # from its last operation to its first
    cdef int32_t* opener     # by block: the place of its first operation on the path
    cdef int32_t* cursor     # by machine: its last operation to end before the path's next one
    # The choice among one step's moves:
    cdef int64_t length      # of the critical path
    cdef int64_t to_record   # a move that changes the length by less than this is never forbidden
    cdef double least
    cdef Insertion move
    cdef int32_t n_forbidden

    cdef bint choose(self, int64_t length, int64_t record) noexcept nogil
    cdef int32_t trace(self, int32_t op) noexcept nogil
    cdef void heed_resources(self, int32_t first, int32_t last, int64_t excess) noexcept nogil
    cdef void weigh_operations(self, int32_t count) noexcept nogil

    cdef inline bint admit(self, Insertion move, int64_t change, double noisy) noexcept nogil:
        """Take a move that is better than the best so far, unless it is forbidden."""
        if change < self.to_record or not forbids_move(&self.tabu, self.graph, &move):
            self.least = noisy
        else:
            self.n_forbidden += 1
            # While no move is allowed, a random forbidden one has to do.
            if self.least < INFINITY or below(&self.random, self.n_forbidden):
                return False
        self.move = move
        return True
