"""A schedule on a grid of time, in which operations may overlap on their machine."""
cimport cython
from libc.stdint cimport int16_t, int32_t, int64_t, uint16_t, uintptr_t
from libc.string cimport memset

from jsscore.core.kernel.interface cimport (
    BAND, CELL, MOST_RATE, VECTOR_BYTES, WIDEST_BAND, WIDEST_BOOKING, Anchor, Booking, Charge,
    Clock, Objective, Bank, Route, Work, clock_end, delay_before, held, total,
)
from jsscore.core.schedule.clocks cimport keeps_time, new_clock
from jsscore.core.schedule.graph cimport Graph
from jsscore.core.shop.calendar cimport Calendar, working_time
from jsscore.core.shop.scalarisation cimport Scalarisation
from jsscore.core.support.clamp cimport clamped
from jsscore.core.support.memory cimport Arena

cdef enum:
    MOST_CELLS = 1 << 24  # on all machines,
    MOST_CELLS_AN_OPERATION = 1 << 10  # and beyond either, they are made longer
    LARGEST_BANK = 16  # that gets a row, so that its prices fit 16 bits
    MARGIN = 4  # cells by which an operation may move into the fixed part
    RAMP = 2 * WIDEST_BAND + BAND

cdef double LEAST_WAITING = 0.02  # of the operations, for a bank of several to get a row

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
    """Starts as the graph's schedule, compressed to end by `horizon` as far as each job can.

    Each operation stays on its machine, which has no more cells than `longest`. The timetable only
    approximates the shop, and the list scheduler makes a true schedule of it. Every booking on a
    machine is widened by the same set-up. A job and its parts share a fixed time for the handover.
    An operation is also booked with the busiest of the banks that it holds for most of its work.
    """

    def __cinit__(
        self, Graph graph not None, int64_t origin, double cell, double horizon, int32_t longest
    ):
        if not (0 < cell < 1e30 and 0 <= horizon < 1e30 and 0 <= origin <= graph.makespan):
            raise ValueError("the cell or the horizon is out of range")
        self.graph, self.origin, self.horizon = graph, origin, horizon
        self.rows = <Row*>graph.arena.take(graph.data.n_machines, sizeof(Row))
        cdef int32_t n_machine_rows = count_rows(self)
        cdef int32_t n_rows = n_machine_rows + count_bank_rows(self, n_machine_rows)
        cdef double span = max(horizon, <double>graph.makespan) - origin
        cdef double most = min(<double>MOST_CELLS, <double>MOST_CELLS_AN_OPERATION * graph.none)
        self.cell = max(cell, span * n_rows / most, span / (longest - 3))
        self.length = <int32_t>(span / self.cell) + 3  # with room for rounding
        self.widest = min(self.length + BAND - 1 & -BAND, WIDEST_BAND)
        self.data.n_cells = n_rows * self.length + BAND - 1 & -BAND
        set_rows(self)
        make_room(self)

    cdef void fill(self, const Scalarisation* own, double fixed_share) noexcept nogil:
        """`own` is what each job minimises, as if it were the only one. What starts within the
        fixed share of the schedule stays where it is."""
        cdef int32_t job
        for job in self.jobs[:self.graph.data.n_jobs]:
            lay_out(self, job, own)
            if fixed_share > 0:
                fix_before(
                    self, job, self.origin + fixed_share * (self.graph.makespan - self.origin)
                )

    cdef void book(self) noexcept nogil:
        """Enter every booking in its cells, once the timetable is filled."""
        cdef uint16_t* costs = <uint16_t*>self.data.cost
        cdef int32_t cell, start, resource
        cdef Booking booking
        for booking in self.bookings[:self.graph.none]:
            start = booking.earliest + booking.delay
            for cell in range(start, start + booking.width):
                costs[cell + 1] += CELL
                costs[cell + 1 + booking.to_bank] += CELL * (booking.to_bank > 0)
        for resource in range(self.graph.data.n_resources):
            start = self.bank_rows[resource].first * self.length
            for cell in range(start, start + self.length * (start >= 0)):
                costs[cell + 1] -= CELL * (self.graph.data.banks[resource].size - 1)
        for cell in range(self.data.n_cells):
            costs[cell + 1] += costs[cell]

    cdef void sort(self, int32_t* order) noexcept nogil:
        """By their middles on the clock, so that of two operations which overlap, the fewer cells
        give way. Rounding must not put an operation before one that it waits for."""
        cdef const int32_t* first = self.graph.shop.first
        cdef const int32_t* part
        cdef const Clock* clock
        cdef int32_t* counts = self.counts
        cdef int32_t* keys = self.keys
        cdef int32_t job, op, key, half, last_key = 2 * self.length
        memset(counts, 0, (last_key + 2) * sizeof(int32_t))
        for job in self.jobs[:self.graph.data.n_jobs]:
            key, part = 0, self.graph.data.parts[first[job]]
            while part and part[0] >= 0:
                key = max(key, keys[first[part[0] + 1] - 1])
                part += 1
            for op in range(first[job], first[job + 1]):
                half, clock = min(self.half_cells(op), last_key), self.anchors[op].clock
                if clock:
                    half = min(2 * clock.to_clock[half >> 1] + (half & 1), last_key)
                keys[op] = key = max(key, half)
                counts[key + 1] += 1
        for key in range(last_key):
            counts[key + 1] += counts[key]
        for job in self.jobs[:self.graph.data.n_jobs]:
            for op in range(first[job], first[job + 1]):
                order[counts[keys[op]]] = op
                counts[keys[op]] += 1


cdef inline int32_t first_work(Graph graph, int32_t job) noexcept nogil:
    """Its first operation that takes time. In a replan, those before it have begun."""
    cdef int32_t op = graph.shop.first[job]
    while op < graph.shop.first[job + 1] and not graph.duration[op]:
        op += 1
    return op


cdef int32_t count_rows(Timetable self) noexcept:
    """Leaves in each row's `first` the number of its bookings, and in `setup` their set-up time."""
    cdef int32_t job, op, count = 0
    cdef Row* row
    for job in range(self.graph.data.n_jobs):
        for op in range(first_work(self.graph, job), self.graph.shop.first[job + 1]):
            row = &self.rows[self.graph.machine(op)]
            count += not row.first
            row.first += 1
            row.setup += self.graph.setup[op]
    return count


cdef int32_t count_bank_rows(Timetable self, int32_t first) except -1:
    """Leaves in each row's `first` its number among all rows, from this one on."""
    cdef Graph graph = self.graph
    cdef const Work* work
    cdef BankRow* row
    cdef Bank bank
    cdef int32_t op, need, resource, count = 0
    self.bank_rows = <BankRow*>graph.arena.take(graph.data.n_resources, sizeof(BankRow))
    for op in range(graph.none if graph.shop.needs.n_slots else 0):
        work = &graph.works[op]
        for need in range(work.n_needs):
            bank = graph.data.banks[work.resources[need]]
            row = &self.bank_rows[bank.members[0]]
            row.load += held(work, need) / (bank.size * (graph.makespan - self.origin + 1.0))
            row.machine = work.machine
            row.n_waiting += graph.waits_for_bank(op, need)
    for resource in range(graph.data.n_resources):
        row, bank = &self.bank_rows[resource], graph.data.banks[resource]
        row.first = -1
        can_be_short = bank.size == 1 or row.n_waiting > LEAST_WAITING * graph.none
        if row.load and can_be_short and bank.size <= LARGEST_BANK:
            row.first, count = first + count, count + 1
    return count


cdef inline void book_with_bank(Timetable self, int32_t op) noexcept nogil:
    cdef const Work* work = &self.graph.works[op]
    cdef const Calendar** calendar = self.graph.shop.calendar
    cdef Booking* booking = &self.bookings[op]
    cdef const BankRow* row
    cdef Bank bank
    cdef int32_t need
    cdef double busiest = 0
    for need in range(work.n_needs):
        bank = self.graph.data.banks[work.resources[need]]
        row = &self.bank_rows[bank.members[0]]
        if row.first >= 0 and row.load > busiest and 2 * held(work, need) > work.duration and (
            calendar[row.machine] == calendar[work.machine]
        ):
            busiest = row.load
            booking.to_bank = row.first * self.length - self.rows[work.machine].first
            booking.unbooked = (bank.size - 1) * booking.width * CELL


cdef int set_rows(Timetable self) except -1:
    cdef Arena arena = self.graph.arena
    cdef const Clock* always_open = new_clock(arena, NULL, 0, self.origin, self.cell, self.length)
    cdef const Calendar* calendar
    cdef int32_t machine, first = 0
    cdef int64_t free
    cdef Row* row
    for machine in range(self.graph.data.n_machines):
        row = &self.rows[machine]
        if row.first:
            calendar, free = self.graph.shop.calendar[machine], self.graph.data.free[machine]
            row[0] = Row(first, row.setup / row.first, always_open)
            if calendar or free > self.origin:
                row.clock = new_clock(arena, calendar, free, self.origin, self.cell, self.length)
            first += self.length
    return 0


cdef int make_room(Timetable self) except -1:
    cdef Graph graph = self.graph
    cdef Arena arena = graph.arena
    cdef const int32_t* first = graph.shop.first
    cdef int32_t op, job, count = 0
    self.jobs, self.soonest = arena.indices(graph.data.n_jobs), arena.ticks(graph.data.n_jobs)
    for op in graph.order[:graph.none]:
        job = graph.data.operations[op].job
        if op == first[job]:
            self.jobs[count], self.most_steps = job, max(self.most_steps, first[job + 1] - op)
            count += 1
    self.routes = <Route*>arena.take(graph.data.n_jobs, sizeof(Route))
    self.bookings = <Booking*>arena.take(graph.none, sizeof(Booking))
    self.anchors = <Anchor*>arena.take(graph.none, sizeof(Anchor))
    self.middle, self.keys = arena.indices(graph.none), arena.indices(graph.none)
    self.counts = arena.indices(2 * self.length + 2)
    self.data.cost = aligned(arena, self.data.n_cells + WIDEST_BAND)
    self.data.price = aligned(arena, self.data.n_cells + 1)
    self.data.next_price = aligned(arena, self.data.n_cells + 1)
    self.data.paths = aligned(arena, <size_t>(self.most_steps + 1) * 2 * self.widest)
    self.data.distance, self.data.past = &DISTANCE[RAMP], &PAST[RAMP]
    return 0


cdef inline double handover(Timetable self, int32_t job) noexcept nogil:
    """When a job takes over its parts: between their end and its start, compressed alike."""
    cdef int32_t op = self.graph.shop.first[job]
    cdef double time = (<double>self.graph.done[self.graph.job_prev[op]] + self.graph.start(op)) / 2
    cdef double share = (self.horizon - self.origin) / (self.graph.makespan - self.origin + 1)
    return self.origin + (time - self.origin) * clamped(share, 0, 1)


cdef void lay_out(Timetable self, int32_t job, const Scalarisation* own) noexcept nogil:
    """Place a job's bookings as if it never waited, and then delay them as the schedule does."""
    cdef int32_t op, first = first_work(self.graph, job), stop = self.graph.shop.first[job + 1]
    cdef const int32_t* other = self.graph.data.parts[self.graph.shop.first[job]]
    cdef int64_t time = self.graph.data.release[job]
    cdef double horizon = self.horizon
    cdef Route* route = &self.routes[job]
    cdef bint anchored = False
    if other:
        time = max(time, <int64_t>handover(self, job))
    while other and other[0] >= 0:
        time = max(time, self.soonest[other[0]])
        other += 1
    other = self.graph.shop.uses[job]
    while other and other[0] >= 0:
        horizon = min(horizon, handover(self, other[0]))
        other += 1
    for op in range(self.graph.shop.first[job], stop):
        if op >= first:
            place_unhindered(self, op, time)
            anchored |= not keeps_time(self.anchors[op].clock)
        time += self.graph.duration[op] + self.graph.lag[op]
    self.soonest[job] = time
    route.bookings, route.n_steps = self.bookings + first, stop - first
    cdef int32_t spare = <int32_t>clamped((horizon - time) / self.cell, 0, self.length)
    cdef double soonest = time
    if anchored:
        route.anchors = self.anchors + first
        soonest += self.cell * follow_clocks(self, first, stop, spare)
    else:
        for op in range(first, stop):
            spare = min(spare, room(self, op))
        for op in range(first, stop):
            self.anchors[op].clock = NULL
            set_delay(self, op, spare)
            if op > first:  # rounding must not let a delay fall
                self.bookings[op].delay = max(self.bookings[op].delay, self.bookings[op - 1].delay)
    for op in range(first, stop):
        route.n_delays = max(route.n_delays, self.bookings[op].highest + 1)
        self.n_movable += self.bookings[op].width
    route.charges[0] = charge(self, job, 0, soonest, 0, own.first_weight)
    route.charges[1] = charge(self, job, 1, soonest, 0, own.second_weight)
    route.charges[2] = charge(self, job, own.side, soonest, own.cap, own.penalty)


cdef inline void place_unhindered(Timetable self, int32_t op, int64_t time) noexcept nogil:
    """As if it started at this time, and its machine were always open."""
    cdef const Row* row = &self.rows[self.graph.machine(op)]
    cdef double cells = self.graph.duration[op] / self.cell, setup = row.setup / self.cell
    cdef double middle = clamped((time - self.origin) / self.cell + cells / 2, 0, self.length)
    cdef int32_t widest = min(WIDEST_BOOKING, self.length)
    cdef int32_t work = <int32_t>clamped(cells + 0.5, 1, widest)
    cdef int32_t width = <int32_t>clamped(cells + setup + 0.5, 1, widest)
    cdef int32_t start = <int32_t>clamped(middle - work / 2.0 + 0.5, 0, self.length - work)
    self.middle[op] = <int32_t>(2 * middle + 0.5)
    self.anchors[op] = Anchor(row.clock, start, start + work, 0)
    self.bookings[op].width = width
    self.bookings[op].earliest = row.first + max(start + work - width, 0)
    if self.graph.shop.needs.n_slots:
        book_with_bank(self, op)


cdef int32_t follow_clocks(
    Timetable self, int32_t first, int32_t stop, int32_t spare
) noexcept nogil:
    """Move a route's unhindered bookings from the clock to their machines' cells. The job may end
    `spare` cells later than it would without breaks. Returns how many of those the breaks take."""
    cdef int32_t op, start, moved, ready = 0, previous_end = 0
    cdef Anchor* anchor = NULL
    for op in range(first, stop):
        anchor = &self.anchors[op]
        anchor.lag, previous_end = anchor.start - previous_end, anchor.end
        start = anchor.clock.from_clock[max(min(ready + anchor.lag, self.length), 0)]
        moved = min(start - anchor.start, self.length - anchor.end)
        anchor.start += moved
        anchor.end += moved
        self.middle[op] = max(self.middle[op] + 2 * moved, 0)
        self.bookings[op].earliest = self.rows[self.graph.machine(op)].first + max(
            anchor.end - self.bookings[op].width, 0
        )
        ready = clock_end(anchor, 0)
    cdef int32_t highest = anchor.clock.from_clock[min(previous_end + spare, self.length)]
    highest -= anchor.end
    for op in reversed(range(first, stop)):
        set_delay(self, op, max(min(highest, room(self, op)), 0))
        if op > first:
            highest = delay_before(&self.anchors[op], self.bookings[op].highest)
    return ready - previous_end


cdef inline int32_t room(Timetable self, int32_t op) noexcept nogil:
    """The greatest delay that keeps it within its machine's cells."""
    cdef int32_t stop = self.rows[self.graph.machine(op)].first + self.length
    return stop - self.bookings[op].earliest - self.bookings[op].width


cdef inline void set_delay(Timetable self, int32_t op, int32_t highest) noexcept nogil:
    """To that in the graph's schedule."""
    cdef Booking* booking = &self.bookings[op]
    cdef int32_t machine = self.graph.machine(op)
    cdef const Calendar* calendar = NULL
    cdef int64_t begin = self.origin, start = self.graph.start(op)
    if self.anchors[op].clock:
        calendar = self.graph.shop.calendar[machine]
        begin = max(self.graph.data.free[machine], begin)
    cdef double middle = working_time(calendar, start) - working_time(calendar, begin)
    middle = (middle + self.graph.duration[op] / 2.0) / self.cell
    booking.highest = highest
    booking.delay = <int32_t>clamped(middle - self.middle[op] / 2.0 + 0.5, 0, highest)


cdef Charge charge(
    Timetable self, int32_t job, int side, double soonest, double above, double weight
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


cdef void fix_before(Timetable self, int32_t job, double time) noexcept nogil:
    """Leave what starts before this time booked, but take it off its route.

    The rest may move into the fixed part by a few cells.
    """
    cdef Route* route = &self.routes[job]
    cdef int32_t step, lowest = 0, op = self.graph.shop.first[job + 1] - route.n_steps
    while route.n_steps and self.graph.start(op) < time:
        self.n_movable -= route.bookings.width
        route.n_steps -= 1
        op += 1
        if route.n_steps:
            lowest = lowest_after(route, route.bookings.delay)
        route.bookings += 1
        route.anchors += route.anchors != NULL
    if route.n_steps:
        step = <int32_t>((self.graph.start(op) - time) / self.cell) + MARGIN
        lowest = max(lowest, route.bookings.delay - step)
    for step in range(route.n_steps):
        route.bookings[step].lowest = lowest = min(lowest, route.bookings[step].delay)
        if route.anchors:
            lowest = 0


cdef inline int32_t lowest_after(const Route* route, int32_t delay) noexcept nogil:
    """The least delay of a route's second step, where its first has this one."""
    if not route.anchors:
        return delay
    cdef const Anchor* second = route.anchors + 1
    cdef int32_t ready = clock_end(route.anchors, delay) + second.lag
    return max(second.clock.from_clock[max(min(ready, second.clock.length), 0)] - second.start, 0)
