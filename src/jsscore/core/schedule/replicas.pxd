cimport cython
from libc.stdint cimport int32_t

from jsscore.core.kernel.interface cimport ReplicasData
from jsscore.core.schedule.timetable cimport Timetable
from jsscore.core.support.random cimport Random


@cython.final
cdef class Replicas:
    cdef Timetable table
    cdef ReplicasData data

    cdef void fill(self) noexcept nogil
    cdef void copy(self, int32_t source, int32_t target) noexcept nogil
    cdef void shake(self, int32_t replica, int32_t most, Random* random) noexcept nogil
    cdef void show(self, int32_t replica) noexcept nogil
