"""A schedule on a grid of time, in which operations may overlap on their machine."""
cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t, uintptr_t
from libc.string cimport memset

from jsscore.core.kernel.interface cimport (
    CELL, CELLS_A_VECTOR, MAX_DELAYS, VECTOR_BYTES, Booking, Objective, Route, total,
)
from jsscore.core.schedule.graph cimport Graph
from jsscore.core.shop.scalarisation cimport Scalarisation, cost, to_scalarisation
from jsscore.core.support.clamp cimport clamped
from jsscore.core.support.memory cimport Arena

cdef enum:
    MOST_CHARGE = 2000  # in cells


@cython.final
cdef class Timetable:
    """Starts as the graph's schedule, pressed to end by `horizon` as far as each job can.

    Each operation stays on its machine.
    """

    def __cinit__(self, Graph graph not None, job_scalarisation, double cell, double horizon):
        if not (0 < cell < 1e30 and 0 <= horizon < 1e30):
            raise ValueError("the cell or the horizon is out of range")
        if graph.data.hours or graph.shop.has_setups or graph.shop.has_assembly:
            raise ValueError("the grid knows no set-ups, assembly or calendars")
        cdef Scalarisation own = to_scalarisation(job_scalarisation)
        cdef double latest = max(horizon, <double>graph.makespan)
        self.graph, self.cell = graph, max(cell, latest / (MAX_DELAYS - 1))
        self.length = <int32_t>(latest / self.cell) + 3  # with room for rounding
        if self.length > (1 << 30) // graph.data.n_machines:
            raise ValueError("there are too many machines")
        self.data.n_cells = graph.data.n_machines * self.length
        self.make_room()
        for job in range(graph.data.n_jobs):
            self.lay_out(job, &own, horizon)
        self.book()

    cdef int make_room(self) except -1:
        cdef Arena arena = self.graph.arena
        cdef const int32_t* first = self.graph.shop.first
        cdef int32_t job, index, most_steps = 0, row = self.length + CELLS_A_VECTOR
        for job in range(self.graph.data.n_jobs):
            most_steps = max(most_steps, first[job + 1] - first[job])
        self.routes = <Route*>arena.take(self.graph.data.n_jobs, sizeof(Route))
        self.bookings = <Booking*>arena.take(self.graph.none, sizeof(Booking))
        self.middle = arena.indices(self.graph.none)
        self.counts = arena.indices(2 * self.length + 1)
        self.data.cost = arena.indices(self.data.n_cells + CELLS_A_VECTOR)
        self.data.price = arena.indices(self.data.n_cells + 2) + 1
        self.data.next_price = arena.indices(self.data.n_cells + 2) + 1
        cdef char* paths = <char*>arena.take(most_steps + 2, row * sizeof(int32_t))
        self.data.paths = <int32_t*>(paths + VECTOR_BYTES - <uintptr_t>paths % VECTOR_BYTES)
        cdef int32_t* distance = arena.indices(2 * row) + row
        cdef int32_t* past = arena.indices(2 * row) + row
        for index in range(row):
            distance[index] = distance[-index] = past[index] = index * CELL
        self.data.distance, self.data.past = distance, past
        return 0

    cdef int lay_out(self, int32_t job, const Scalarisation* own, double horizon) except -1:
        cdef Graph graph = self.graph
        cdef int32_t op, width, first = graph.shop.first[job], stop = graph.shop.first[job + 1]
        cdef int64_t unhindered = graph.data.release[job]
        cdef int64_t soonest = unhindered
        for op in range(first, stop):
            soonest += graph.duration[op] + graph.data.wait[op]
        cdef int32_t n_delays = <int32_t>(max(horizon - soonest, 0) / self.cell) + 1
        cdef double middle
        self.routes[job] = Route(self.bookings + first, stop - first, 0, n_delays, NULL)
        self.routes[job].charges = self.charges(job, own, soonest)
        for op in range(first, stop):
            middle = (unhindered + graph.duration[op] / 2.0) / self.cell
            width = max(<int32_t>(graph.duration[op] / self.cell + 0.5), 1)
            self.middle[op] = <int32_t>(2 * middle + 0.5)
            self.bookings[op] = Booking(
                graph.data.operations[op].machine * self.length
                + <int32_t>(middle - width / 2.0 + 0.5),
                width,
                min(<int32_t>((graph.start(op) - unhindered) / self.cell + 0.5), n_delays - 1),
            )
            unhindered += graph.duration[op] + graph.data.wait[op]
        return 0

    cdef const float* charges(
        self, int32_t job, const Scalarisation* own, int64_t soonest
    ) except NULL:
        """What each delay would add to the cost, were this the only job."""
        cdef int32_t delay, n_delays = self.routes[job].n_delays
        cdef float* charges = <float*>self.graph.arena.take(n_delays, sizeof(float))
        cdef Objective alone[2]
        cdef int64_t end
        cdef double charge, least = 0
        for side in range(2):
            alone[side] = self.graph.data.objectives[side]
            alone[side].date += job
            alone[side].weight += job
        for delay in range(n_delays):
            # No later than a schedule can end, which keeps the totals within 63 bits.
            end = min(soonest + <int64_t>min(delay * self.cell, 4e18), self.graph.shop.horizon)
            charge = cost(own, total(&alone[0], &end, 1), total(&alone[1], &end, 1))
            least = least if delay else charge
            charges[delay] = <float>(CELL * clamped((charge - least) / self.cell, 0, MOST_CHARGE))
        return charges

    cdef void book(self) noexcept:
        cdef uint32_t* costs = <uint32_t*>self.data.cost
        cdef int32_t cell, start
        cdef Booking booking
        for booking in self.bookings[:self.graph.none]:
            start = booking.earliest + booking.delay
            for cell in range(start, start + booking.width):
                costs[cell + 1] += CELL
            self.n_movable += booking.width
        for cell in range(self.data.n_cells):
            costs[cell + 1] += costs[cell]

    cdef void keep_before(self, double time, int32_t margin) noexcept:
        """Leave what starts before this time booked, but take it off its route.

        The rest may move into that part by `margin` cells.
        """
        cdef Route* route
        cdef int32_t job, op, room
        for job in range(self.graph.data.n_jobs):
            route, op = &self.routes[job], self.graph.shop.first[job]
            while route.n_steps and self.graph.start(op) < time:
                route.least_delay = route.bookings.delay
                self.n_movable -= route.bookings.width
                route.bookings += 1
                route.n_steps -= 1
                op += 1
            if route.n_steps:
                room = <int32_t>((self.graph.start(op) - time) / self.cell) + margin
                route.least_delay = max(route.least_delay, route.bookings.delay - room)

    cdef void sort(self, int32_t* order) noexcept nogil:
        """By their middles, so that of two operations which overlap, the fewer cells give way."""
        cdef const Booking* bookings = self.bookings
        cdef const int32_t* middle = self.middle
        cdef int32_t* counts = self.counts
        cdef Py_ssize_t op, key, size = self.graph.none
        memset(counts, 0, (2 * self.length + 1) * sizeof(int32_t))
        for op in range(size):
            counts[middle[op] + 2 * bookings[op].delay + 1] += 1
        for key in range(2 * self.length):
            counts[key + 1] += counts[key]
        for op in range(size):
            key = middle[op] + 2 * bookings[op].delay
            order[counts[key]] = op
            counts[key] += 1
