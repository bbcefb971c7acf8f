from libc.stdint cimport int16_t, int32_t

from jsscore.core.anneals.chain cimport Chain
from jsscore.core.kernel.interface cimport Route
from jsscore.core.schedule.list_scheduler cimport ListScheduler
from jsscore.core.schedule.timetable cimport Timetable
from jsscore.core.shop.scalarisation cimport Scalarisation


cdef struct Parameters:  # search/fast/parameters.py explains each
    int32_t rounds
    int32_t leak
    double first_overlap
    double last_overlap
    double first_step
    double last_step
    double steering
    double settling


cdef class LagrangianAnnealer:
    cdef Parameters parameters
    cdef Chain chain
    cdef ListScheduler scheduler
    cdef Timetable table
    cdef Scalarisation scalarisation
    cdef Scalarisation job_scalarisation
    cdef double record   # the least cost so far
    cdef double reach    # in cells, at least
    cdef int simd
    cdef int32_t* turns  # the jobs, in the order of this round
    cdef int32_t* order

    cdef int run(self) except -1 nogil
    cdef void begin(self) noexcept nogil
    cdef void replan_all(self) noexcept nogil
    cdef void replan(self, const Route* route, double reach) noexcept nogil
    cdef double reprice(self, int16_t step) noexcept nogil
    cdef void steer(self, double progress) noexcept nogil
    cdef int evaluate(self) except -1 nogil
    cdef double decode(self) except? -1 nogil
