cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore._kernel cimport Objective
from jsscore._memory cimport Arena
from jsscore._shop cimport Shop


@cython.final
cdef class Sequence:
    cdef Shop shop
    cdef Arena arena
    cdef const Objective* objective  # the one that `swap_within` limits
    cdef int side
    cdef int32_t* order
    cdef int32_t* trial
    cdef int64_t totals[2]
    # A state is when each job, then each machine, is free. One is saved every `stride` positions.
    cdef int32_t width
    cdef int32_t stride
    cdef int64_t* state
    cdef int64_t* saved
    cdef int64_t* trial_saved

    cdef void load(self, const int32_t* order) noexcept nogil
    cdef bint swap_within(self, int32_t low, int32_t high, int64_t limit) noexcept nogil
    cdef void build_trial(self, int32_t low, int32_t high) noexcept nogil
    cdef bint decode_within(self, int32_t start, int64_t limit) noexcept nogil
