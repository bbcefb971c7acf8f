cimport cython

from jsscore.core.kernel.interface cimport Batch
from jsscore.core.moves.neighbours cimport Neighbours
from jsscore.core.schedule.graph cimport Graph


@cython.final
cdef class Scorer:
    cdef Neighbours neighbours
    cdef Graph graph
    cdef Graph trial  # for neighbours that outlast the tables of breaks
    cdef int simd
    cdef Batch batch  # after `score`, batch.totals[side][move] holds the results

    cdef void score(self) noexcept nogil
    cdef void decode_each(self) noexcept nogil
