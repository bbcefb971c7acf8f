cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from jsscore.core.moves.neighbours cimport Neighbours
from jsscore.core.schedule.graph cimport Graph


@cython.final
cdef class Relocations(Neighbours):
    cdef uint8_t* is_critical    # by node
    cdef int32_t* resources      # room for those of each move
    cdef int64_t* resource_free  # room for when each is free at some position


cdef Neighbours neighbours_in(
    Graph graph, int32_t capacity, int32_t reach, int32_t far, uint64_t seed
)
