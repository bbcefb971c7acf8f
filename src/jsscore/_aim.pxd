# What an anneal of the fast method minimises: both totals, weighted, under a soft cap.
from libc.stdint cimport int64_t


cdef struct Aim:
    double first_weight
    double second_weight
    double cap           # on the first total
    double penalty       # for each unit above the cap


cdef inline double cost(const Aim* aim, int64_t first, int64_t second) noexcept nogil:
    cdef double linear = aim.first_weight * first + aim.second_weight * second
    return max(linear, linear + aim.penalty * (first - aim.cap))
