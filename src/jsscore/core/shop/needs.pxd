from libc.stdint cimport int32_t, int64_t

from jsscore.core.kernel.interface cimport Need, Bank
from jsscore.core.support.memory cimport Arena


cdef struct NeedSet:
    # All that some options need.
    const Need* needs
    const int32_t* proven  # resources that can meet them, and work with the machine
    int32_t count


cdef struct Needs:
    int32_t n_resources
    int32_t n_slots     # for each operation's resources: the most needs of any option
    int32_t n_sets
    bint has_banks      # of more than one resource
    const Bank* banks   # by resource
    const int64_t* free  # by resource: from when
    const NeedSet* sets
    const int32_t* set_of_option  # NULL where the shop has no needs


cdef Needs read_needs(
    Arena arena, arrays, int32_t n_options, int64_t horizon, bint banking
) except *


cdef inline bint is_among(int32_t resource, const int32_t* others, int32_t count) noexcept nogil:
    cdef int32_t other
    for other in others[:count]:
        if other == resource:
            return True
    return False
