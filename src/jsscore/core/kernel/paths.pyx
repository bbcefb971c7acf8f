"""The one module that links the kernel. The others call it through these functions."""
from libc.stdint cimport int32_t

from jsscore.core.kernel.interface cimport (
    Batch, Rollouts, Route, ShopData, TimetableData, jss_best_simd, jss_replan, jss_reprice,
    jss_roll_out, jss_score, jss_scratch_bytes,
)

# Asked once: under a hypervisor, the question takes longer than a short anneal.
cdef int best_simd = jss_best_simd()
BEST_SIMD = best_simd


cdef int checked_simd(int simd) except -1:
    if not 0 <= simd <= best_simd:
        raise ValueError("this processor lacks that instruction set")
    return simd


cdef size_t scratch_bytes(const ShopData* shop) noexcept nogil:
    return jss_scratch_bytes(shop)


cdef bint score_batch(int simd, const ShopData* shop, Batch* batch) noexcept nogil:
    return jss_score(simd, shop, batch)


cdef void roll_out(int simd, const Rollouts* rollouts, int32_t start, int32_t stop) noexcept nogil:
    jss_roll_out(simd, rollouts, start, stop)


cdef void replan(
    int simd, const TimetableData* table, const Route* route, int32_t least_delay, int32_t count
) noexcept nogil:
    jss_replan(simd, table, route, least_delay, count)


cdef int32_t reprice(int simd, TimetableData* table, int32_t step) noexcept nogil:
    return jss_reprice(simd, table, step)
