from libc.stdint cimport int16_t, int32_t

from jsscore.core.kernel.interface cimport Batch, ReplicasData, Route, ShopData, TimetableData


cdef int checked_simd(int simd) except -1
cdef size_t scratch_bytes(const ShopData* shop) noexcept nogil
cdef bint score_batch(int simd, const ShopData* shop, Batch* batch) noexcept nogil
cdef void replan_timetable(
    int simd, const TimetableData* table, const Route* route, int32_t band
) noexcept nogil
cdef int32_t reprice_timetable(int simd, TimetableData* table, int16_t step) noexcept nogil
cdef void replan_replicas(
    int simd, const TimetableData* table, const ReplicasData* replicas, const Route* route,
    int32_t reach,
) noexcept nogil
cdef int32_t reprice_replicas(
    int simd, const TimetableData* table, const ReplicasData* replicas, int16_t step
) noexcept nogil
