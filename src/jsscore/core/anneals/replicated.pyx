"""The Lagrangian anneal in many replicas at once, of which the worst keep giving way to copies of
the best, as in population annealing (Hukushima and Iba, 2003).

The best of many short anneals beats one long one, and a lane of a vector costs little.
"""
cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int16_t, int32_t
from libc.string cimport memcpy

from jsscore.core.anneals.lagrangian cimport LagrangianAnnealer
from jsscore.core.kernel.interface cimport CELL, LONGEST_REPLICA, REPLICAS, Route
from jsscore.core.kernel.paths cimport replan_replicas, reprice_replicas
from jsscore.core.schedule.replicas cimport Replicas
from jsscore.core.support.clamp cimport clamped


cdef struct Selection:  # search/fast/parameters.py explains each
    double shake
    double reshake
    double turnover


@cython.final
@cython.internal
cdef class ReplicatedAnnealer(LagrangianAnnealer):
    cdef Selection selection
    cdef Replicas replicas
    cdef double standing[REPLICAS]  # its recent costs, the later the weightier
    cdef double records[REPLICAS]
    cdef int32_t* bests[REPLICAS]
    cdef double owed                # copies, to keep up the turnover

    def __cinit__(self, task, parameters, *_):
        self.selection, self.reach = vars(parameters), parameters.replica_reach
        self.replicas = Replicas(self.table)
        for replica in range(REPLICAS):
            self.records[replica] = INFINITY
            self.bests[replica] = self.chain.arena.indices(self.chain.shop.order_size)

    cdef void begin(self) noexcept nogil:
        cdef int32_t replica
        LagrangianAnnealer.begin(self)
        self.replicas.fill()
        for replica in range(REPLICAS):
            self.shake(replica, self.selection.shake)

    cdef inline void shake(self, int32_t replica, double cells) noexcept nogil:
        self.replicas.shake(replica, <int32_t>(CELL * clamped(cells, 0, 8)), &self.chain.random)

    cdef void replan(self, const Route* route, double reach) noexcept nogil:
        cdef int32_t cells = <int32_t>clamped(reach, 1, LONGEST_REPLICA)
        replan_replicas(self.simd, &self.table.data, &self.replicas.data, route, cells)

    cdef double reprice(self, int16_t step) noexcept nogil:
        return <double>reprice_replicas(
            self.simd, &self.table.data, &self.replicas.data, step
        ) / REPLICAS

    cdef int evaluate(self) except -1 nogil:
        cdef int32_t replica
        cdef double value
        cdef size_t size = self.chain.shop.order_size * sizeof(int32_t)
        for replica in range(REPLICAS):
            self.replicas.show(replica)
            value = self.decode()
            self.standing[replica] = self.standing[replica] / 3 + value
            if value < self.records[replica]:
                self.records[replica] = value
                memcpy(self.bests[replica], self.order, size)
        self.owed += self.selection.turnover / max(self.chain.quota, 1)
        while self.owed >= 1:
            self.owed -= 1
            self.select()
        return 0

    cdef void select(self) noexcept nogil:
        cdef int32_t replica, best = 0, worst = 0
        for replica in range(REPLICAS):
            best = replica if self.standing[replica] < self.standing[best] else best
            worst = replica if self.standing[replica] > self.standing[worst] else worst
        self.replicas.copy(best, worst)
        self.shake(worst, self.selection.reshake)
        self.standing[worst] = self.standing[best]


def anneal_replicas(task, parameters, scalarisation, grid, int simd):
    """As `anneal_lagrangian`, and the best sequences of the leading replicas, best first."""
    cdef ReplicatedAnnealer annealer = ReplicatedAnnealer(
        task, parameters, scalarisation, grid, simd, LONGEST_REPLICA
    )
    with nogil:
        annealer.run()
    ranked = sorted([(annealer.records[replica], replica) for replica in range(REPLICAS)])
    return annealer.chain.outcome(), [
        annealer.chain.shop.write_sequence(annealer.bests[replica])
        for record, replica in ranked[:parameters.finalists] if record < INFINITY
    ]
