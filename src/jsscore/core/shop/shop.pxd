cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore.core.kernel.interface cimport Objective, Operation, ShopData
from jsscore.core.support.memory cimport Arena


@cython.final
cdef class Shop:
    cdef Arena arena
    cdef ShopData data
    cdef int32_t* first        # each job's first operation, then the number of operations
    cdef int32_t* queue_start  # the same for the machines, were operations grouped by machine
    cdef int64_t* remaining    # by operation: the work that follows it in its job
    cdef int64_t horizon

    cdef int set_routes(self, Operation* operations, machine, duration) except -1
    cdef int set_objective(self, Objective* objective, terms) except -1
    cdef int32_t* read_order(self, Arena arena, sequence) except NULL
    cdef object write_sequence(self, const int32_t* order)
