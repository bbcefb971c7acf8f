from libc.stdint cimport int32_t

from jsscore.core.kernel.interface cimport Batch, Rollouts, Route, ShopData, TimetableData


cdef int checked_simd(int simd) except -1
cdef size_t scratch_bytes(const ShopData* shop) noexcept nogil
cdef bint score_batch(int simd, const ShopData* shop, Batch* batch) noexcept nogil
cdef void roll_out(int simd, const Rollouts* rollouts, int32_t start, int32_t stop) noexcept nogil
cdef void replan(
    int simd, const TimetableData* table, const Route* route, int32_t least_delay, int32_t count
) noexcept nogil
cdef int32_t reprice(int simd, TimetableData* table, int32_t step) noexcept nogil
