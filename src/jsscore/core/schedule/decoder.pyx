"""A schedule that grows by one operation at a time, at the end of its machine's queue."""
cimport cython
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy

from jsscore.core.kernel.interface cimport SETUPS, Objective, total
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.memory cimport Arena


@cython.final
cdef class Decoder:
    def __cinit__(self, Shop shop not None):
        self.shop, self.arena = shop, Arena()
        self.job_free = self.arena.ticks(shop.data.n_jobs)
        self.machine_free = self.arena.ticks(shop.data.n_machines)
        self.last_family = self.arena.indices(shop.data.n_machines)
        self.reset()

    cdef void reset(self) noexcept nogil:
        memcpy(self.job_free, self.shop.data.release, self.shop.data.n_jobs * sizeof(int64_t))
        cdef int32_t machines = self.shop.data.n_machines
        memcpy(self.machine_free, self.shop.data.free, machines * sizeof(int64_t))
        memcpy(self.last_family, self.shop.first_family, machines * sizeof(int32_t))
        self.total_setup = self.shop.first_setup

    cdef void follow_all(self, const int32_t* order, int64_t* starts) noexcept nogil:
        """Append a whole order. `starts` is by operation, and may be NULL."""
        cdef int32_t position
        cdef int64_t start
        for position in range(self.shop.data.n_operations):
            start = self.follow(order, position)
            if starts:
                starts[order[position]] = start

    cdef void measure(self, int64_t* totals) noexcept nogil:
        """Both totals, once every operation is in."""
        cdef const Objective* objective
        for side in range(2):
            objective = &self.shop.data.objectives[side]
            totals[side] = total(objective, self.job_free, self.shop.data.n_jobs)
            totals[side] += self.total_setup if objective.form == SETUPS else 0


def decode(Shop shop not None, sequence):
    """A sequence's two totals, then its starts and completions as the bytes of 64-bit ticks."""
    cdef Decoder decoder = Decoder(shop)
    cdef const int32_t* order = shop.read_order(decoder.arena, sequence)
    cdef bytearray buffer = bytearray(shop.data.n_operations * sizeof(int64_t))
    cdef int64_t* starts = <int64_t*><char*>buffer
    cdef int64_t totals[2]
    decoder.follow_all(order, starts)
    decoder.measure(totals)
    completions = (<char*>decoder.job_free)[:shop.data.n_jobs * sizeof(int64_t)]
    return totals[0], totals[1], buffer, completions
