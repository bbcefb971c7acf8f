cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore.core.kernel.interface cimport ShopData
from jsscore.core.shop.setups cimport setup_time
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.memory cimport Arena


cdef struct Insertion:
    # An operation takes one of its options, between two neighbours on that machine.
    int32_t op
    int32_t choice
    int32_t before
    int32_t after


@cython.final
cdef class Graph:
    # Arrays by operation have further nodes, so that no loop tests for a missing neighbour:
    # `none`, which ends at 0, then one before each job, which ends when that can begin, and then
    # one after each job.
    cdef Shop shop
    cdef ShopData data         # the shop's, with the present choices and set-ups
    cdef Arena arena
    cdef int32_t none
    cdef int32_t n_nodes
    cdef int32_t* order
    cdef int32_t* choice       # the rest of `order`; -1 - k puts an operation on dummy machine k
    cdef int32_t* position
    cdef int32_t* job_prev
    cdef int32_t* job_next
    cdef int32_t* machine_prev
    cdef int32_t* machine_next
    cdef int32_t* queue_first  # by machine
    cdef int32_t* queue_last
    cdef int64_t* duration
    cdef int64_t* end
    cdef int64_t* elapsed      # from start to end; `duration` itself in a plain shop
    cdef int64_t* done         # after its wait; likewise `end` itself
    cdef int64_t* setup
    cdef int64_t* completion   # by job
    cdef int32_t unchanged     # the positions before this one, since a reader last raised it
    cdef int64_t makespan
    cdef int64_t total_setup
    cdef int64_t totals[2]

    cdef int32_t* carried      # room for `shift`
    cdef int64_t* marks        # by job, then by machine: equal to `stamp` when marked
    cdef int64_t stamp

    cdef void load(self, const int32_t* order) noexcept nogil
    cdef void decode(self, int32_t start) noexcept nogil
    cdef void rewrite(self, int32_t* order, const Insertion* move) noexcept nogil
    cdef void insert(self, const Insertion* move) noexcept nogil

    cdef inline int64_t start(self, int32_t op) noexcept nogil:
        return self.end[op] - self.elapsed[op]

    cdef inline int32_t machine(self, int32_t op) noexcept nogil:
        return self.data.operations[op].machine

    cdef inline int64_t setup_between(
        self, int32_t machine, int32_t before, int32_t after
    ) noexcept nogil:
        if after == self.none:
            return 0
        cdef int32_t family = self.shop.family[before]
        if before == self.none:
            family = self.shop.first_family[machine]
        return setup_time(&self.shop.setups, machine, family, self.shop.family[after])

    cdef inline int64_t free_after(self, int32_t machine, int32_t before) noexcept nogil:
        return max(self.end[before], self.data.free[machine])

    cdef inline Insertion passing(self, int32_t op, int32_t past) noexcept nogil:
        """The move that puts `op` just beyond `past` on their machine."""
        cdef int32_t choice = self.choice[op]
        if self.position[op] < self.position[past]:
            return Insertion(op, choice, past, self.machine_next[past])
        return Insertion(op, choice, self.machine_prev[past], past)

    cdef inline int32_t target(self, const Insertion* move) noexcept nogil:
        """The position that a move takes its operation to."""
        cdef int32_t source = self.position[move.op]
        if move.before != self.none and self.position[move.before] > source:
            return self.position[move.before]
        return min(self.position[move.after], source)
