cimport cython

from jsscore.core.kernel.interface cimport Batch
from jsscore.core.moves.neighbours cimport Neighbours


@cython.final
cdef class Scorer:
    cdef Neighbours neighbours
    cdef int simd
    cdef Batch batch  # after `score`, batch.totals[side][move] holds the results

    cdef void score(self) noexcept nogil
