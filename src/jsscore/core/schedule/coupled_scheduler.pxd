cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore.core.schedule.decoder cimport Decoder
from jsscore.core.schedule.graph cimport Graph
from jsscore.core.schedule.list_scheduler cimport ListScheduler


@cython.final
cdef class CoupledScheduler(ListScheduler):
    # `queues` is one queue of all operations. `done` of the node before one says when it is ready.
    cdef Graph graph
    cdef Decoder decoder
    cdef int32_t* n_missing  # by job: its parts that are not placed yet
    cdef const int32_t* bank  # the members of the one that was last looked at,
    cdef int64_t bank_free    # and when the first of them is free
