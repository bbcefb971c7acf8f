cimport cython
from libc.stdint cimport int32_t

from jsscore.core.moves.neighbours cimport Neighbours
from jsscore.core.support.random cimport Random


@cython.final
cdef class Insertions(Neighbours):
    cdef Random random
    cdef bint all_critical  # no path says what a move could help
    cdef int32_t far        # the most operations that a promising move passes
    cdef int32_t long_shots  # one in so many other such moves is listed too
    cdef int32_t limit
    cdef int32_t* cursor    # by machine: an operation near the last one that was looked for

    cdef void list_landings(self, int32_t op, int32_t limit) noexcept nogil
