cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore.core.kernel.interface cimport MAX_NEEDS
from jsscore.core.moves.critical_moves cimport CriticalMoves
from jsscore.core.schedule.graph cimport Gap


@cython.final
cdef class CriticalRelocations(CriticalMoves):
    # Of the operation whose moves are being weighed:
    cdef int32_t op
    cdef int32_t low, high   # it may stand between these two positions
    cdef int64_t ready, latest  # its job's bounds on its start and its end
    cdef int64_t excess      # by how much it ends too late at present
    cdef int64_t* advance    # by node: how much sooner it would end, were that operation gone
    cdef int64_t* relief     # and how much shorter its tail would be
    cdef Gap* first_gap      # by machine, then by resource: the first worth trying
    cdef int64_t* stamps     # likewise: equal to `stamp` where that is known
    cdef int64_t stamp
    cdef int32_t* holder_cursor  # by resource: a slot near the last one that was looked for
    cdef int32_t chosen[MAX_NEEDS]  # the resources of `move`
