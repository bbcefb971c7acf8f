cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore.core.anneals.archive cimport Archive
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.memory cimport Arena
from jsscore.core.support.random cimport Random


@cython.final
cdef class Chain:
    cdef Shop shop
    cdef Arena arena
    cdef Archive archive
    cdef Random random
    cdef int32_t* best         # an order: the start, until something better is kept
    cdef int64_t best_totals[2]
    cdef int64_t evaluations
    cdef int64_t quota
    cdef int64_t until_poll    # operations left to handle before Python is asked whether to stop
    cdef object should_stop

    cdef int poll(self) except -1 nogil
    cdef void keep(self, const int32_t* order, const int64_t* totals) noexcept nogil
    cdef object outcome(self)

    cdef inline int goes_on(self, int64_t operations) except -1 nogil:
        """Whether another step, over about this many operations, may be taken."""
        self.until_poll -= operations
        if self.until_poll < 0:
            self.poll()
        return self.evaluations < self.quota

    cdef inline int offer(self, const int32_t* order, const int64_t* totals) except -1 nogil:
        if self.archive.wants(totals[0], totals[1]):
            self.archive.add(totals[0], totals[1], order)
        return 0
