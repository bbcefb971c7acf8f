from libc.stdint cimport int32_t, int64_t

from jsscore.core.kernel.interface cimport Work
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.random cimport Random


cdef bint substitute(Shop shop, Work* work, int32_t need, int32_t resource) noexcept nogil
cdef bint staff_at_random(Shop shop, Work* work, Random* random) noexcept nogil
cdef void take_over(Shop shop, Work* work, int32_t option, const Work* present) noexcept nogil
cdef void staff_soonest(
    Shop shop, Work* work, int32_t option, const int64_t* free, int64_t time
) noexcept nogil


cdef inline bint has_choice(const Work* work) noexcept nogil:
    """Of banks, for any need."""
    cdef int32_t need
    for need in range(work.n_needs):
        if work.needs[need].n_banks > 1:
            return True
    return False
