cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore._kernel cimport Objective
from jsscore._memory cimport Arena
from jsscore._shop cimport Shop


cdef struct Slot:
    # What decoding needs of the operation at one position.
    int64_t duration
    int64_t* job      # into `state`
    int64_t* machine
    int64_t tail      # the work that follows in its job


cdef struct Change:
    int32_t op
    int32_t position


@cython.final
cdef class Sequence:
    cdef Shop shop
    cdef Arena arena
    cdef const Objective* objective  # the one that `swap_within` limits
    cdef bint side
    cdef int32_t* order
    cdef int32_t* position           # by operation
    cdef Slot* slot_of               # by operation
    cdef Slot* slots                 # by position
    cdef int64_t totals[2]
    cdef Change* changes             # what the swap on trial has done to `slots`
    cdef Change* changes_end
    # A state is when each job, then each machine, is free. One is saved every 2**shift positions.
    cdef Py_ssize_t width
    cdef Py_ssize_t shift
    cdef int64_t* state
    cdef int64_t* saved
    cdef Py_ssize_t last_saved       # the index of the last one that still holds

    cdef void load(self, const int32_t* order) noexcept nogil
    cdef bint swap_within(self, int32_t low, int32_t high, int64_t limit) noexcept nogil
    cdef void try_swap(self, int32_t low, int32_t high) noexcept nogil
    cdef Py_ssize_t resume(self, int32_t start) noexcept nogil
    cdef bint decode_within(self, int32_t start, int64_t limit) noexcept nogil
