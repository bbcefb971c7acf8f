cimport cython
from libc.stdint cimport int32_t

from jsscore.core.kernel.interface cimport Batch
from jsscore.core.moves.neighbours cimport Neighbours
from jsscore.core.schedule.decoder cimport Decoder
from jsscore.core.schedule.graph cimport Graph


@cython.final
cdef class Scorer:
    cdef Neighbours neighbours
    cdef Graph graph
    cdef Graph trial  # for neighbours that outlast the tables of breaks
    cdef Decoder prefix  # in a coupled shop: the schedule before `batch.known`
    cdef int simd
    cdef Batch batch  # after `score`, batch.totals[side][move] holds the results

    cdef void score(self) noexcept nogil
    cdef void rewrite(self, int32_t* order, int32_t move) noexcept nogil
    cdef void decode_each(self) noexcept nogil
