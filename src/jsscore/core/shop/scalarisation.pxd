# The one cost that an anneal makes of both totals: a weighted sum, with one under a soft cap.
from libc.stdint cimport int64_t


cdef struct Scalarisation:
    double first_weight
    double second_weight
    double cap
    double penalty  # for each unit above the cap
    bint side       # the total that is capped


cdef inline Scalarisation to_scalarisation(fields) except *:
    return Scalarisation(fields[0], fields[1], fields[2], fields[3], fields[4])


cdef inline double cost(const Scalarisation* of, int64_t first, int64_t second) noexcept nogil:
    cdef double linear = of.first_weight * first + of.second_weight * second
    return max(linear, linear + of.penalty * ((second if of.side else first) - of.cap))
