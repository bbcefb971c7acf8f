"""When the operations of a schedule start, which tells how far apart two schedules are."""
cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore.core.schedule.decoder cimport Decoder
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.memory cimport Arena


@cython.final
cdef class Starts:
    cdef Arena arena
    cdef int64_t* times  # by operation
    cdef int32_t count

    def __cinit__(self, Shop shop not None, sequence):
        cdef Decoder decoder = Decoder(shop)
        cdef int32_t* order = shop.read_order(decoder.arena, sequence)
        self.arena, self.count = Arena(), shop.data.n_operations
        self.times = self.arena.ticks(self.count)
        decoder.follow_all(order, self.times)

    def distance(self, Starts other not None):
        """The sum of the differences."""
        cdef double total = 0
        cdef int64_t difference
        cdef int32_t op
        if other.count != self.count:
            raise ValueError("the schedules are of different shops")
        for op in range(self.count):
            difference = self.times[op] - other.times[op]
            total += max(difference, -difference)
        return total
