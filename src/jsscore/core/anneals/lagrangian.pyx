"""The Lagrangian anneal, in which jobs may overlap on a machine at a price.

In a tight schedule, no job can change its place without upsetting all that follows. Here each job
in turn takes its cheapest way through the shop, even over others, and the prices of contested cells
rise until one gives way. The share of overlap is the temperature: the jobs' urgency is steered so
that it falls steadily. This joins Lagrangian relaxation (Chen, Chu and Proth, 1998) to the
negotiation by which PathFinder routes circuits (McMurchie and Ebeling, 1995).
"""
cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t

from jsscore.core.anneals.chain cimport Chain
from jsscore.core.kernel.interface cimport CELL, CELLS_A_VECTOR, Route
from jsscore.core.kernel.paths cimport checked_simd, replan, reprice
from jsscore.core.schedule.graph cimport Graph
from jsscore.core.schedule.timetable cimport Timetable
from jsscore.core.shop.scalarisation cimport Scalarisation, cost, to_scalarisation
from jsscore.core.support.clamp cimport clamped
from jsscore.core.support.random cimport below, uniform


cdef struct Parameters:  # search/fast/parameters.py explains each
    int32_t rounds
    int32_t reach
    int32_t margin
    double first_overlap
    double last_overlap
    double first_step
    double last_step
    double first_urgency
    double steering
    double settling


cdef inline double part_way(double first, double last, double progress) noexcept nogil:
    return first + (last - first) * progress


@cython.final
@cython.internal
cdef class LagrangianAnnealer:
    cdef Parameters parameters
    cdef Chain chain
    cdef Graph graph
    cdef Timetable table
    cdef Scalarisation scalarisation
    cdef int simd
    cdef int32_t* turns  # the jobs, in the order of this round
    cdef int32_t* order

    def __cinit__(self, task, parameters, scalarisation, grid, int simd):
        job_scalarisation, cell, horizon, kept = grid
        self.parameters = vars(parameters)
        self.chain = Chain(task)
        self.graph = Graph(self.chain.shop)
        self.graph.load(self.chain.best)
        self.table = Timetable(self.graph, job_scalarisation, cell, horizon)
        self.table.keep_before(clamped(kept, 0, 1) * self.graph.makespan, self.parameters.margin)
        self.scalarisation, self.simd = to_scalarisation(scalarisation), checked_simd(simd)
        self.order = self.chain.shop.read_order(self.chain.arena, task.start)
        self.turns = self.chain.arena.indices(self.graph.data.n_jobs)
        for job in range(self.graph.data.n_jobs):
            self.turns[job] = job

    cdef int run(self) except -1 nogil:
        cdef double progress, value, record = INFINITY
        self.chain.keep(self.graph.order, self.graph.totals)
        self.table.data.urgency = <float>self.parameters.first_urgency
        while self.chain.goes_on(<int64_t>self.graph.none * self.table.length // 4):
            progress = <double>self.chain.evaluations / self.chain.quota
            for _ in range(self.parameters.rounds):
                self.replan_all()
                self.steer(progress)
            self.table.sort(self.order)
            self.graph.load(self.order)
            self.chain.evaluations += 1
            self.chain.offer(self.graph.order, self.graph.totals)
            value = cost(&self.scalarisation, self.graph.totals[0], self.graph.totals[1])
            if value < record or progress < self.parameters.settling:
                record = value
                self.chain.keep(self.graph.order, self.graph.totals)
        return 0

    cdef void replan_all(self) noexcept nogil:
        cdef int32_t turn, other, n_jobs = self.graph.data.n_jobs
        for turn in range(n_jobs):
            other = turn + below(&self.chain.random, n_jobs - turn)
            self.turns[turn], self.turns[other] = self.turns[other], self.turns[turn]
            if self.table.routes[self.turns[turn]].n_steps:
                self.replan_nearby(&self.table.routes[self.turns[turn]])

    cdef inline void replan_nearby(self, const Route* route) noexcept nogil:
        cdef int32_t reach = <int32_t>clamped(
            self.parameters.reach / uniform(&self.chain.random), 0, route.n_delays
        )
        cdef int32_t least = max(route.bookings[0].delay - reach, route.least_delay)
        cdef int32_t count = route.bookings[route.n_steps - 1].delay + reach + 1 - least
        count = (count + CELLS_A_VECTOR - 1) & -CELLS_A_VECTOR  # the rest of a vector is free
        replan(self.simd, &self.table.data, route, least, min(count, route.n_delays - least))

    cdef void steer(self, double progress) noexcept nogil:
        """Change the prices, and then the urgency, by the overlap that is left."""
        cdef Parameters* given = &self.parameters
        cdef double target = part_way(given.first_overlap, given.last_overlap, progress)
        cdef double step = clamped(part_way(given.first_step, given.last_step, progress), 0, 8)
        cdef double overlap = reprice(self.simd, &self.table.data, <int32_t>(CELL * step))
        overlap /= max(self.table.n_movable, 1)
        cdef double factor = 1 + given.steering * (target - overlap) / (target + overlap)
        self.table.data.urgency = <float>clamped(self.table.data.urgency * factor, 0.01, 4)


def anneal_lagrangian(task, parameters, scalarisation, grid, int simd):
    """Replan the start on the grid. The scalarisation picks the best schedule."""
    cdef LagrangianAnnealer annealer = LagrangianAnnealer(
        task, parameters, scalarisation, grid, simd
    )
    with nogil:
        annealer.run()
    return annealer.chain.outcome()
