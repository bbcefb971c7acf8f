cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore.core.kernel.interface cimport Rollouts
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.memory cimport Arena


@cython.final
cdef class RolloutBatch:
    cdef Arena arena
    cdef Shop shop
    cdef int simd
    cdef Rollouts data
    cdef double scale          # kernel time units in a tick
    cdef int32_t* trial        # an order
    # The state after the first `data.start` operations of `order`, where every rollout begins:
    cdef int32_t* order
    cdef int32_t* next_stage   # by job
    cdef int32_t* job_ready
    cdef int32_t* machine_ready
    cdef int32_t* job_of_row
    cdef int32_t* op_of_row    # room for `order_of`
    cdef int64_t* completion   # by job

    cdef int32_t scaled(self, double ticks) noexcept nogil
    cdef void fix_up_to(self, int32_t cut) noexcept nogil
    cdef void prepare(self, const int32_t* bias) noexcept nogil
    cdef void run(self, int32_t start, int32_t stop) noexcept nogil
    cdef const int64_t* completions(self, int rollout) noexcept nogil
    cdef const int32_t* order_of(self, int rollout) noexcept nogil
    cdef void adopt(self) noexcept nogil
