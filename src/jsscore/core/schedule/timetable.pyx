"""A schedule on a grid of time, in which operations may overlap on their machine."""
cimport cython
from libc.stdint cimport int16_t, int32_t, int64_t, uint16_t, uintptr_t
from libc.string cimport memset

from jsscore.core.kernel.interface cimport (
    BAND, CELL, MOST_RATE, VECTOR_BYTES, WIDEST_BAND, WIDEST_BOOKING, Booking, Charge, Objective,
    Route, total,
)
from jsscore.core.schedule.graph cimport Graph
from jsscore.core.shop.scalarisation cimport Scalarisation
from jsscore.core.support.clamp cimport clamped
from jsscore.core.support.memory cimport Arena

cdef enum:
    MOST_CELLS = 1 << 24  # on all machines,
    MOST_CELLS_AN_OPERATION = 1 << 10  # and beyond either, they are made longer
    RAMP = 2 * WIDEST_BAND + BAND

cdef int16_t DISTANCE[2 * RAMP + 1]
cdef int16_t PAST[2 * RAMP + 1]
for index in range(RAMP + 1):
    PAST[RAMP + index] = min(index, WIDEST_BOOKING) * CELL
    DISTANCE[RAMP + index] = DISTANCE[RAMP - index] = PAST[RAMP + index]


cdef int16_t* aligned(Arena arena, size_t count) except NULL:
    """With a zero before it."""
    cdef char* block = <char*>arena.take(count + VECTOR_BYTES, sizeof(int16_t))
    return <int16_t*>(block + VECTOR_BYTES - <uintptr_t>block % VECTOR_BYTES)


@cython.final
cdef class Timetable:
    """Starts as the graph's schedule, pressed to end by `horizon` as far as each job can.

    Each operation stays on its machine, which has no more cells than `longest`.
    """

    def __cinit__(self, Graph graph not None, double cell, double horizon, int32_t longest):
        if not (0 < cell < 1e30 and 0 <= horizon < 1e30):
            raise ValueError("the cell or the horizon is out of range")
        if graph.data.hours or graph.shop.has_setups or graph.shop.has_assembly:
            raise ValueError("the grid knows no set-ups, assembly or calendars")
        cdef double latest = max(horizon, <double>graph.makespan)
        cdef double most = min(<double>MOST_CELLS, <double>MOST_CELLS_AN_OPERATION * graph.none)
        self.graph, self.horizon = graph, horizon
        self.cell = max(cell, latest * graph.data.n_machines / most, latest / (longest - 3))
        self.length = <int32_t>(latest / self.cell) + 3  # with room for rounding
        self.widest = min(self.length + BAND - 1 & -BAND, WIDEST_BAND)
        self.data.n_cells = graph.data.n_machines * self.length + BAND - 1 & -BAND
        self.make_room()

    cdef int make_room(self) except -1:
        cdef Arena arena = self.graph.arena
        cdef const int32_t* first = self.graph.shop.first
        cdef int32_t job
        for job in range(self.graph.data.n_jobs):
            self.most_steps = max(self.most_steps, first[job + 1] - first[job])
        self.routes = <Route*>arena.take(self.graph.data.n_jobs, sizeof(Route))
        self.bookings = <Booking*>arena.take(self.graph.none, sizeof(Booking))
        self.middle = arena.indices(self.graph.none)
        self.counts = arena.indices(2 * self.length + 1)
        self.data.cost = aligned(arena, self.data.n_cells + WIDEST_BAND)
        self.data.price = aligned(arena, self.data.n_cells + 1)
        self.data.next_price = aligned(arena, self.data.n_cells + 1)
        self.data.paths = aligned(arena, <size_t>(self.most_steps + 1) * 2 * self.widest)
        self.data.distance, self.data.past = &DISTANCE[RAMP], &PAST[RAMP]
        return 0

    cdef void fill(self, const Scalarisation* own) noexcept nogil:
        """`own` is what each job minimises, as if it were the only one."""
        cdef uint16_t* costs = <uint16_t*>self.data.cost
        cdef int32_t job, cell, start
        cdef Booking booking
        for job in range(self.graph.data.n_jobs):
            self.lay_out(job, own)
        for booking in self.bookings[:self.graph.none]:
            start = booking.earliest + booking.delay
            for cell in range(start, start + booking.width):
                costs[cell + 1] += CELL
            self.n_movable += booking.width
        for cell in range(self.data.n_cells):
            costs[cell + 1] += costs[cell]

    cdef void lay_out(self, int32_t job, const Scalarisation* own) noexcept nogil:
        cdef int32_t op, width, first = self.graph.shop.first[job]
        cdef int32_t stop = self.graph.shop.first[job + 1]
        cdef const int64_t* duration = self.graph.duration
        cdef int64_t unhindered = self.graph.data.release[job]
        cdef int64_t soonest = unhindered
        cdef Route* route = &self.routes[job]
        cdef double middle, delay
        for op in range(first, stop):
            soonest += duration[op] + self.graph.data.wait[op]
        route.bookings, route.n_steps = self.bookings + first, stop - first
        route.n_delays = <int32_t>(max(self.horizon - soonest, 0) / self.cell) + 1
        route.charges[0] = self.charge(job, 0, soonest, 0, own.first_weight)
        route.charges[1] = self.charge(job, 1, soonest, 0, own.second_weight)
        route.charges[2] = self.charge(job, own.side, soonest, own.cap, own.penalty)
        for op in range(first, stop):
            middle = (unhindered + duration[op] / 2.0) / self.cell
            width = <int32_t>clamped(duration[op] / self.cell + 0.5, 1, WIDEST_BOOKING)
            delay = (self.graph.start(op) - unhindered) / self.cell
            self.middle[op] = <int32_t>(2 * middle + 0.5)
            self.bookings[op] = Booking(
                self.graph.machine(op) * self.length + <int32_t>(middle - width / 2.0 + 0.5),
                width,
                min(<int32_t>(delay + 0.5), route.n_delays - 1),
                0,
            )
            unhindered += duration[op] + self.graph.data.wait[op]

    cdef Charge charge(
        self, int32_t job, int side, int64_t soonest, double above, double weight
    ) noexcept nogil:
        """For ending more than `above` after its date. Two late ends give the term's line."""
        cdef Objective alone = self.graph.data.objectives[side]
        cdef double grace = (alone.date[job] + above - soonest) / self.cell
        cdef int64_t date = 0, first_end = 1, second_end = 2
        alone.date, alone.weight, alone.offset = &date, alone.weight + job, 0
        cdef double first = total(&alone, &first_end, 1)
        cdef double rate = total(&alone, &second_end, 1) - first
        return Charge(
            <int32_t>clamped(grace + 1.5, 0, self.length + 1) - 1,
            <float>clamped(CELL * weight * (first - rate) / self.cell, 0, MOST_RATE * WIDEST_BAND),
            <float>clamped(CELL * weight * rate, 0, MOST_RATE),
        )

    cdef void keep_before(self, double time, int32_t margin) noexcept nogil:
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
        cdef int32_t* counts = self.counts
        cdef Py_ssize_t op, key, size = self.graph.none
        memset(counts, 0, (2 * self.length + 1) * sizeof(int32_t))
        for op in range(size):
            counts[self.half_cells(op) + 1] += 1
        for key in range(2 * self.length):
            counts[key + 1] += counts[key]
        for op in range(size):
            key = self.half_cells(op)
            order[counts[key]] = op
            counts[key] += 1
