"""The anneal of a replan that counts its changes.

A step schedules a random stretch again, in a random manner. Its temperature is zero, since the
steps are large.
"""
cimport cython
from libc.math cimport pow
from libc.stdint cimport int32_t, int64_t

from jsscore.core.anneals.chain cimport Chain
from jsscore.core.schedule.graph cimport Graph
from jsscore.core.schedule.overtaker cimport Manner, Overtaker
from jsscore.core.shop.scalarisation cimport Scalarisation, cost, to_scalarisation
from jsscore.core.support.random cimport below, uniform

cdef enum:
    SHORTEST_STRETCH = 16  # operations


@cython.final
@cython.internal
cdef class OvertakingAnnealer:
    cdef Chain chain
    cdef Graph graph
    cdef Overtaker overtaker
    cdef Scalarisation scalarisation
    cdef double least, most  # ticks of patience
    cdef int64_t now
    cdef int32_t n_past      # the operations that start before it, and so have begun

    def __cinit__(self, task, scalarisation, int64_t now, double least, double most):
        self.chain = Chain(task)
        if not (self.chain.shop.old_places and 0 < least <= most < 1e30):
            raise ValueError("no objective counts changes, or the patience is out of range")
        self.graph, self.now = Graph(self.chain.shop), now
        self.overtaker = Overtaker(self.graph)
        self.scalarisation, self.least, self.most = to_scalarisation(scalarisation), least, most

    cdef int run(self) except -1 nogil:
        cdef int64_t totals[2]
        cdef int32_t n_coming
        cdef double length, record = self.adopt(self.chain.best)
        while self.chain.goes_on(100 * <int64_t>self.graph.none):
            self.overtaker.manner = self.random_manner()
            n_coming = self.graph.none - self.n_past
            length = self.between(SHORTEST_STRETCH, SHORTEST_STRETCH + 2.0 * n_coming)
            self.overtaker.run(self.n_past + below(&self.chain.random, n_coming), <int32_t>length)
            self.overtaker.decoder.measure(self.overtaker.order, totals)
            self.chain.evaluations += 1
            self.chain.offer(self.overtaker.order, totals)
            if cost(&self.scalarisation, totals[0], totals[1]) < record:
                record = self.adopt(self.overtaker.order)
        return 0

    cdef double adopt(self, const int32_t* order) noexcept nogil:
        """Make it the present schedule, and return its cost."""
        self.graph.load(order)
        self.graph.sort_by_start()
        self.graph.rechoose_members()
        self.n_past = 0
        for op in self.graph.order[:self.graph.none - 1]:
            if self.graph.start(op) >= self.now:
                break
            self.n_past += 1
        self.chain.keep(self.graph.order, self.graph.totals)
        return cost(&self.scalarisation, self.graph.totals[0], self.graph.totals[1])

    cdef Manner random_manner(self) noexcept nogil:
        """The ranges are wide, and their bounds matter little."""
        cdef Manner manner
        manner.patience = self.between(self.least, self.most)
        manner.loyalty = self.between(self.least, self.most) * below(&self.chain.random, 2)
        manner.seniority = self.between(0.03, 1)
        manner.setup, manner.extra_work = self.between(0.3, 5), self.between(0.5, 5)
        manner.restaff = below(&self.chain.random, 3) == 0
        return manner

    cdef inline double between(self, double least, double most) noexcept nogil:
        """Each order of magnitude is as likely as any other."""
        return least * pow(most / least, uniform(&self.chain.random))


def anneal_overtaking(task, scalarisation, int64_t now, double least, double most):
    """Lower the cost from the task's start. Machines wait from `least` to `most` ticks."""
    cdef OvertakingAnnealer annealer = OvertakingAnnealer(task, scalarisation, now, least, most)
    with nogil:
        annealer.run()
    return annealer.chain.outcome()
