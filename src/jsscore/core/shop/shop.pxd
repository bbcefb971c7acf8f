cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore.core.kernel.interface cimport Objective, Operation, ShopData
from jsscore.core.shop.calendar cimport Calendar
from jsscore.core.shop.setups cimport Setups
from jsscore.core.support.memory cimport Arena

cdef enum:
    MAX_LIFTED = 16  # jobs that are off the machines at one time; each has a dummy machine


@cython.final
cdef class Shop:
    cdef Arena arena
    cdef ShopData data          # its operations are on their first options
    cdef bint has_alternatives
    cdef bint has_setups
    cdef bint has_assembly
    cdef int32_t order_size     # the operations, and then each one's choice
    cdef int32_t* first         # each job's first operation, then the number of operations
    cdef int32_t* first_option  # the same for the operations' options
    cdef int32_t* queue_start   # the same for the machines, were options grouped by machine
    cdef Operation* options
    cdef int64_t* shortest      # by operation: its least duration
    cdef int64_t* remaining     # by operation: the least time from its end until its job is done
    cdef int32_t* family        # by operation, and then 0 for none
    cdef const int32_t** uses   # by job: NULL, or the jobs that it is a part of and then -1
    cdef const Calendar** calendar  # by machine
    cdef Setups setups
    cdef int32_t* first_family  # by machine: the one that it is set up for at first
    cdef int64_t first_setup    # the set-up time that is spent by then
    cdef int64_t last_free      # when the last machine is first free
    cdef int64_t horizon

    cdef int set_routes(self, arrays) except -1
    cdef int set_setups(self, arrays) except -1
    cdef int set_assembly(self, parts, uses) except -1
    cdef int set_calendars(self, calendars) except -1
    cdef int set_objective(self, Objective* objective, terms) except -1
    cdef int32_t* read_order(self, Arena arena, sequence) except NULL
    cdef object write_sequence(self, const int32_t* order)

    cdef inline int32_t n_options(self, int32_t op) noexcept nogil:
        return self.first_option[op + 1] - self.first_option[op]

    cdef inline const Operation* option(self, int32_t op, int32_t choice) noexcept nogil:
        return &self.options[self.first_option[op] + choice]
