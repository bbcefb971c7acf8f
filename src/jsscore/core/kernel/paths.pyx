"""The one module that links the kernel. The others call it through these functions."""
from libc.stdint cimport int16_t, int32_t

from jsscore.core.kernel.interface cimport (
    Batch, ReplicasData, Route, ShopData, TimetableData, jss_best_simd, jss_replan,
    jss_replan_replicas, jss_reprice, jss_reprice_replicas, jss_score, jss_scratch_bytes,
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


cdef void replan_timetable(
    int simd, const TimetableData* table, const Route* route, int32_t band
) noexcept nogil:
    jss_replan(simd, table, route, band)


cdef int32_t reprice_timetable(int simd, TimetableData* table, int16_t step) noexcept nogil:
    return jss_reprice(simd, table, step)


cdef void replan_replicas(
    int simd, const TimetableData* table, const ReplicasData* replicas, const Route* route,
    int32_t reach,
) noexcept nogil:
    jss_replan_replicas(simd, table, replicas, route, reach)


cdef int32_t reprice_replicas(
    int simd, const TimetableData* table, const ReplicasData* replicas, int16_t step
) noexcept nogil:
    return jss_reprice_replicas(simd, table, replicas, step)
