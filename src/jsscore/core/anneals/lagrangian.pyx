"""The Lagrangian anneal, in which jobs may overlap on a machine at a price.

In a tight schedule, no job can change its place without upsetting all that follows. Here each job
in turn takes its cheapest way through the shop, even over others, and the prices of contested cells
rise until one gives way. The share of overlap is the temperature: the jobs' urgency is steered so
that it falls steadily. This joins Lagrangian relaxation (Chen, Chu and Proth, 1998) to the
negotiation by which PathFinder routes circuits (McMurchie and Ebeling, 1995).
"""
from libc.math cimport INFINITY
from libc.stdint cimport INT32_MAX, int16_t, int32_t, int64_t

from jsscore.core.anneals.chain cimport Chain
from jsscore.core.kernel.interface cimport BAND, CELL, PRICE_BITS, Route
from jsscore.core.kernel.paths cimport checked_simd, replan_timetable, reprice_timetable
from jsscore.core.schedule.coupled_scheduler cimport CoupledScheduler
from jsscore.core.schedule.graph cimport Graph
from jsscore.core.schedule.list_scheduler cimport ListScheduler
from jsscore.core.schedule.timetable cimport Timetable
from jsscore.core.shop.scalarisation cimport cost, to_scalarisation
from jsscore.core.support.clamp cimport clamped
from jsscore.core.support.random cimport below, uniform


cdef inline double part_way(double first, double last, double progress) noexcept nogil:
    return first + (last - first) * progress


cdef class LagrangianAnnealer:
    def __cinit__(self, task, parameters, scalarisation, grid, int simd, int32_t longest):
        job_scalarisation, origin, cell, horizon, fixed_share = grid
        self.parameters, self.reach = vars(parameters), parameters.single_reach
        self.chain = Chain(task)
        cdef Graph start = Graph(self.chain.shop)
        start.load(self.chain.best)
        self.chain.keep(start.order, start.totals)
        self.table = Timetable(start, origin, cell, horizon, longest)
        kind = CoupledScheduler if start.data.is_coupled else ListScheduler
        self.scheduler = kind(self.table, parameters.duration_weight)
        self.table.data.leak = self.parameters.leak & 15
        self.table.data.urgency = <float>clamped(parameters.urgency, 0, 4)
        self.job_scalarisation = to_scalarisation(job_scalarisation)
        self.table.fill(&self.job_scalarisation, clamped(fixed_share, 0, 1))
        self.scalarisation, self.simd = to_scalarisation(scalarisation), checked_simd(simd)
        self.order, self.record = start.order, INFINITY
        self.turns = self.chain.arena.indices(start.data.n_jobs)
        for job in range(start.data.n_jobs):
            self.turns[job] = job

    cdef int run(self) except -1 nogil:
        cdef double progress
        cdef int64_t work = <int64_t>self.table.graph.none * 32 * self.parameters.rounds
        self.begin()
        while self.chain.goes_on(work):
            progress = <double>self.chain.evaluations / self.chain.quota
            for _ in range(self.parameters.rounds):
                self.replan_all()
                self.steer(progress)
            self.chain.evaluations += 1
            if progress >= self.parameters.settling or self.chain.evaluations == self.chain.quota:
                self.evaluate()
        return 0

    cdef void begin(self) noexcept nogil:
        self.table.book()

    cdef void replan_all(self) noexcept nogil:
        cdef int32_t turn, other, n_jobs = self.chain.shop.data.n_jobs
        cdef const Route* route
        for turn in range(n_jobs):
            other = turn + below(&self.chain.random, n_jobs - turn)
            self.turns[turn], self.turns[other] = self.turns[other], self.turns[turn]
            route = &self.table.routes[self.turns[turn]]
            if route.n_steps:
                self.replan(route, self.reach / uniform(&self.chain.random))

    cdef void replan(self, const Route* route, double reach) noexcept nogil:
        cdef int32_t delays = route.n_delays - route.bookings[route.n_steps - 1].lowest
        cdef int32_t band = <int32_t>clamped(2 * reach, 1, min(delays, self.table.widest))
        replan_timetable(self.simd, &self.table.data, route, band + BAND - 1 & -BAND)

    cdef double reprice(self, int16_t step) noexcept nogil:
        """Returns the number of cells that are booked more than once."""
        return reprice_timetable(self.simd, &self.table.data, step)

    cdef void steer(self, double progress) noexcept nogil:
        """Change the prices, and then the urgency, by the overlap that is left."""
        cdef Parameters* parameters = &self.parameters
        cdef double target = part_way(parameters.first_overlap, parameters.last_overlap, progress)
        cdef double step = part_way(parameters.first_step, parameters.last_step, progress)
        cdef double overlap = self.reprice(<int16_t>((CELL << PRICE_BITS) * clamped(step, 0, 8)))
        overlap /= max(self.table.n_movable, 1)
        cdef double factor = 1 + parameters.steering * (target - overlap) / (target + overlap)
        self.table.data.urgency = <float>clamped(self.table.data.urgency * factor, 0.002, 4)

    cdef int evaluate(self) except -1 nogil:
        self.decode()
        return 0

    cdef double decode(self) except? -1 nogil:
        """Make a true schedule of the timetable, and return its cost."""
        cdef int64_t totals[2]
        self.scheduler.dispatch(self.order, totals)
        self.chain.offer(self.order, totals)
        cdef double value = cost(&self.scalarisation, totals[0], totals[1])
        if value < self.record:
            self.record = value
            self.chain.keep(self.order, totals)
        return value


def anneal_lagrangian(task, parameters, scalarisation, grid, int simd):
    """Replan the start on the grid. The scalarisation picks the best schedule."""
    cdef LagrangianAnnealer annealer = LagrangianAnnealer(
        task, parameters, scalarisation, grid, simd, INT32_MAX
    )
    with nogil:
        annealer.run()
    return annealer.chain.outcome()
