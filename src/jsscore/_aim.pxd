# What an anneal of the fast method minimises: both totals, weighted, with one under a soft cap.
from libc.stdint cimport int64_t


cdef struct Aim:
    double first_weight
    double second_weight
    double cap
    double penalty  # for each unit above the cap
    bint side       # the total that is capped


cdef inline Aim to_aim(fields) except *:
    return Aim(fields[0], fields[1], fields[2], fields[3], fields[4])


cdef inline double cost(const Aim* aim, int64_t first, int64_t second) noexcept nogil:
    cdef double linear = aim.first_weight * first + aim.second_weight * second
    return max(linear, linear + aim.penalty * ((second if aim.side else first) - aim.cap))
