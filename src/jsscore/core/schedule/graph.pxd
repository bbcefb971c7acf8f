cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore.core.kernel.interface cimport ShopData
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.memory cimport Arena


@cython.final
cdef class Graph:
    # Arrays by operation have further nodes, so that no loop tests for a missing neighbour:
    # `none`, which ends at 0, then one before each job, which ends at its release date, and then
    # one after each job.
    cdef Shop shop
    cdef const ShopData* data
    cdef Arena arena
    cdef int32_t none
    cdef int32_t n_nodes
    cdef int32_t* order
    cdef int32_t* position
    cdef int32_t* job_prev
    cdef int32_t* job_next
    cdef int32_t* machine_prev
    cdef int32_t* machine_next
    cdef int64_t* duration
    cdef int64_t* end
    cdef int64_t* completion   # by job
    cdef int32_t unchanged     # the positions before this one, since a reader last raised it
    cdef int64_t makespan
    cdef int64_t totals[2]

    cdef int32_t* carried      # room for `shift`
    cdef int64_t* marks        # by job, then by machine: equal to `stamp` when marked
    cdef int64_t stamp

    cdef void load(self, const int32_t* order) noexcept nogil
    cdef void decode(self, int32_t start) noexcept nogil
    cdef void shift(self, int32_t* order, int32_t source, int32_t target) noexcept nogil
    cdef void move(self, int32_t op, int32_t past) noexcept nogil

    cdef inline int64_t start(self, int32_t op) noexcept nogil:
        return self.end[op] - self.duration[op]
