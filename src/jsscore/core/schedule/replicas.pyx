"""Copies of one timetable that go their own ways, each in a lane of the vector kernel."""
cimport cython
from libc.stdint cimport int16_t, int32_t, uint64_t

from jsscore.core.kernel.interface cimport PRICE_BITS, REPLICAS, Spread
from jsscore.core.schedule.timetable cimport Timetable, aligned
from jsscore.core.support.memory cimport Arena
from jsscore.core.support.random cimport Random, draw


@cython.final
cdef class Replicas:
    def __cinit__(self, Timetable table not None):
        """Its length must be at most LONGEST_REPLICA."""
        cdef Arena arena = table.graph.arena
        self.table, self.data.bookings = table, table.bookings
        self.data.spreads = <Spread*>arena.take(table.graph.none, sizeof(Spread))
        self.data.cost = aligned(arena, <size_t>(table.data.n_cells + 1) * REPLICAS)
        self.data.price = aligned(arena, <size_t>(table.data.n_cells + 1) * REPLICAS)
        self.data.paths[0] = aligned(arena, table.length * REPLICAS)
        self.data.paths[1] = aligned(arena, table.length * REPLICAS)
        self.data.choices = aligned(arena, <size_t>table.most_steps * table.length * REPLICAS)

    cdef void fill(self) noexcept nogil:
        """With the timetable's bookings, before it has any prices."""
        cdef Spread* spread
        cdef Py_ssize_t op, cell, lane
        for op in range(self.table.graph.none):
            spread = &self.data.spreads[op]
            spread.least = spread.most = self.table.bookings[op].delay
            for lane in range(REPLICAS):
                spread.delay[lane] = spread.least
        for cell in range(self.table.data.n_cells + 1):
            for lane in range(REPLICAS):
                self.data.cost[cell * REPLICAS + lane] = self.table.data.cost[cell]

    cdef void copy(self, int32_t source, int32_t target) noexcept nogil:
        cdef int16_t* cost = self.data.cost
        cdef int16_t* price = self.data.price
        cdef Py_ssize_t op, cell, row
        for op in range(self.table.graph.none):
            self.data.spreads[op].delay[target] = self.data.spreads[op].delay[source]
        for cell in range(self.table.data.n_cells + 1):
            row = cell * REPLICAS
            cost[row + target], price[row + target] = cost[row + source], price[row + source]

    cdef void shake(self, int32_t replica, int32_t most, Random* random) noexcept nogil:
        """Raise its prices at random. Replicas that are alike would stay so."""
        cdef int16_t* cost = self.data.cost + replica
        cdef int16_t* price = self.data.price + replica
        cdef uint64_t bits = draw(random)
        cdef Py_ssize_t cell
        cdef int16_t rise, risen = 0
        for cell in range(self.table.data.n_cells):
            bits = bits * 6364136223846793005ULL + 1
            rise = <int16_t>((bits >> 48) * most >> 16)
            risen += rise
            cost[(cell + 1) * REPLICAS] += risen
            price[cell * REPLICAS] += rise << PRICE_BITS

    cdef void show(self, int32_t replica) noexcept nogil:
        """Give the timetable's bookings its delays."""
        cdef Py_ssize_t op
        for op in range(self.table.graph.none):
            self.table.bookings[op].delay = self.data.spreads[op].delay[replica]
