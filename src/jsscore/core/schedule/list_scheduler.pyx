"""Makes a true schedule of a timetable, by list scheduling.

Its overlaps delay some operations. Machines that kept strictly to the timetable's order would wait
for these, so each may take one of its next few instead.
"""
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy

from jsscore.core.schedule.graph cimport Graph
from jsscore.core.schedule.timetable cimport Timetable
from jsscore.core.shop.calendar cimport Calendar, place
from jsscore.core.shop.setups cimport setup_time

cdef enum:
    VIEW = 3  # operations at the head of a queue


cdef class ListScheduler:
    def __cinit__(self, Timetable table not None, double duration_weight):
        cdef Graph graph = table.graph
        cdef int32_t op, machine, n_machines = graph.data.n_machines
        self.table, self.duration_weight = table, duration_weight
        self.family, self.last_op = graph.arena.indices(n_machines), graph.arena.indices(n_machines)
        self.planned = graph.arena.indices(graph.none)
        self.first, self.head = graph.arena.indices(n_machines + 1), graph.arena.indices(n_machines)
        self.free, self.done = graph.arena.ticks(n_machines), graph.arena.ticks(graph.n_nodes)
        self.completion = graph.arena.ticks(graph.data.n_jobs)
        memcpy(self.done, graph.done, graph.n_nodes * sizeof(int64_t))
        for op in range(graph.none):
            self.first[graph.machine(op) + 1] += 1
        for machine in range(n_machines):
            self.first[machine + 1] += self.first[machine] + VIEW - 1
        # Each queue ends in entries that are never ready.
        self.queues = <Entry*>graph.arena.take(self.first[n_machines], sizeof(Entry))
        self.done[graph.none] = UNPLACED
        for op in range(self.first[n_machines]):
            self.queues[op].in_job = graph.none

    cdef void line_up(self) noexcept nogil:
        cdef int32_t op, machine, n_machines = self.table.graph.data.n_machines
        cdef int64_t duration
        cdef double middle
        self.table.sort(self.planned)
        memcpy(self.head, self.first, n_machines * sizeof(int32_t))
        for op in self.planned[:self.table.graph.none]:
            machine, duration = self.table.graph.machine(op), self.table.graph.duration[op]
            middle = self.table.cell / 2 * self.table.half_cells(op)
            self.queues[self.head[machine]] = Entry(
                duration, middle + self.duration_weight * duration, op,
                self.table.graph.job_prev[op],
            )
            self.head[machine] += 1
            self.done[op] = UNPLACED
            if self.table.graph.data.parts[op]:
                self.done[self.table.graph.job_prev[op]] = UNPLACED
        memcpy(self.head, self.first, n_machines * sizeof(int32_t))
        memcpy(self.free, self.table.graph.data.free, n_machines * sizeof(int64_t))
        memcpy(self.family, self.table.graph.shop.first_family, n_machines * sizeof(int32_t))

    cdef void dispatch(self, int32_t* order, int64_t* totals) noexcept nogil:
        """Next on a machine is the operation of least earliest start, set-up and priority."""
        cdef int32_t job, n_jobs = self.table.graph.data.n_jobs
        cdef int64_t total_setup
        self.line_up()
        if self.table.graph.data.is_plain:
            total_setup = place_all(self, order, True)
        else:
            total_setup = place_all(self, order, False)
        for job in range(n_jobs):
            self.completion[job] = self.done[self.table.graph.shop.first[job + 1] - 1]
        cdef int64_t changes = self.table.graph.shop.count_changes(order, self.last_op)
        self.table.graph.shop.measure(order, self.completion, total_setup, changes, totals)


cdef inline int64_t place_all(ListScheduler self, int32_t* order, bint plain) noexcept nogil:
    """Returns the total set-up time. `plain` is known when this is compiled."""
    cdef int64_t* done = self.done
    cdef const int32_t* family = self.table.graph.shop.family
    cdef const Calendar* calendar = NULL
    cdef const Calendar* unbroken = NULL  # the same, if an operation must fit between its breaks
    cdef int32_t op, machine, slot, chosen
    cdef int64_t free, ready, setup = 0, own_setup, total_setup = self.table.graph.shop.first_setup
    cdef bint setups = not plain and self.table.graph.shop.has_setups
    cdef double key, least
    cdef Entry* queue
    cdef Entry entry
    for op in self.planned[:self.table.graph.none]:
        machine = self.table.graph.machine(op)
        if not plain:
            calendar = self.table.graph.shop.calendar[machine]
            unbroken = calendar if calendar and not calendar.pausing else NULL
            if self.table.graph.data.parts[op]:
                await_parts(self, op)
        while done[op] == UNPLACED:  # it is at the head, and ready
            queue, free = self.queues + self.head[machine], self.free[machine]
            least, chosen, own_setup = 0, 0, 0
            for slot in range(VIEW):
                ready = done[queue[slot].in_job]
                if setups:
                    setup = setup_time(
                        &self.table.graph.shop.setups, machine, self.family[machine],
                        family[queue[slot].op],
                    )
                key = place(unbroken, free, setup, ready, queue[slot].duration).start
                key += queue[slot].priority
                if setups:
                    key += setup
                if slot == 0 or (key < least) & (ready != UNPLACED):
                    least, chosen, own_setup = key, slot, setup
            entry = queue[chosen]
            for slot in reversed(range(chosen)):
                queue[slot + 1] = queue[slot]
            self.head[machine] += 1
            free = place(calendar, free, own_setup, done[entry.in_job], entry.duration).end
            self.free[machine] = done[entry.op] = free
            if not plain:
                done[entry.op] += self.table.graph.data.wait[entry.op]
                self.family[machine] = family[entry.op]
                total_setup += own_setup
            order[0] = entry.op
            order += 1
    return total_setup


cdef inline void await_parts(ListScheduler self, int32_t op) noexcept nogil:
    cdef const int32_t* part = self.table.graph.data.parts[op]
    cdef int64_t ready = self.table.graph.data.release[self.table.graph.data.operations[op].job]
    while part[0] >= 0:
        ready = max(ready, self.done[self.table.graph.shop.first[part[0] + 1] - 1])
        part += 1
    self.done[self.table.graph.job_prev[op]] = ready
