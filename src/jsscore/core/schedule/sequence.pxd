cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore.core.kernel.interface cimport Objective
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.memory cimport Arena


cdef struct Slot:
    # What decoding needs of the operation at one position.
    int64_t duration
    int64_t* job      # into `state`
    int64_t* machine
    int64_t tail      # the work that follows in its job


cdef struct Span:
    # Consecutive operations of one job.
    Py_ssize_t first
    Py_ssize_t last


@cython.final
cdef class Sequence:
    cdef Shop shop
    cdef Arena arena
    cdef const Objective* objective  # the one that `try_swap` measures
    cdef bint side
    cdef int32_t* order
    cdef int32_t* position           # by operation
    cdef Slot* slot_of               # by operation
    cdef Slot* slots                 # by position
    cdef int64_t totals[2]
    cdef Span delayed                # what the swap on trial has moved in `slots`
    cdef Span advanced
    # A state is when each job, then each machine, is free. One is saved every 2**shift positions.
    cdef Py_ssize_t width
    cdef Py_ssize_t shift
    cdef int64_t* state
    cdef int64_t* saved
    cdef Py_ssize_t last_saved       # the index of the last one that still holds

    cdef void load(self, const int32_t* order) noexcept nogil
    cdef int64_t try_swap(self, int32_t low, int32_t high, int64_t limit) noexcept nogil
    cdef void commit(self, int64_t measured) noexcept nogil
    cdef void undo(self) noexcept nogil

    cdef inline bint same_job(self, int32_t low, int32_t high) noexcept nogil:
        return self.slots[low].job == self.slots[high].job
