"""List scheduling for a coupled shop. Its machines cannot choose on their own, so the choice is
among the next operations of the whole timetable."""
cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport INT64_MAX, int32_t, int64_t

from jsscore.core.kernel.interface cimport Bank, Work
from jsscore.core.schedule.decoder cimport Times
from jsscore.core.schedule.list_scheduler cimport UNPLACED, Entry, ListScheduler

cdef enum:
    VIEW = 12  # operations at the head of the queue

cdef double PLAN_WEIGHT = 0.6  # of an operation's priority, against its earliest start


@cython.final
cdef class CoupledScheduler(ListScheduler):
    def __cinit__(self, *_):
        self.graph, self.decoder = self.table.graph, self.table.graph.decoder
        self.n_missing = self.graph.arena.indices(self.graph.data.n_jobs)

    cdef void line_up(self) noexcept nogil:
        cdef int32_t position, op, job, in_job
        cdef int64_t duration
        cdef double priority
        self.table.sort(self.planned)
        self.decoder.reset()
        for position in range(self.graph.none):
            op = self.planned[position]
            duration, in_job = self.graph.duration[op], self.graph.job_prev[op]
            priority = self.table.cell / 2 * self.table.keys[op] + self.duration_weight * duration
            self.queues[position] = Entry(duration, PLAN_WEIGHT * priority, op, in_job)
            self.done[in_job] = UNPLACED
        for job in range(self.graph.data.n_jobs):
            self.n_missing[job] = self.graph.shop.n_parts(job)
            if not self.n_missing[job]:
                announce(self, self.graph.shop.first[job])

    cdef void dispatch(self, int32_t* order, int64_t* totals) noexcept nogil:
        cdef int32_t position, slot, chosen
        self.line_up()
        for position in range(self.graph.none):
            chosen = most_urgent(self, position)
            order[position] = self.queues[chosen].op
            for slot in reversed(range(position, chosen)):
                self.queues[slot + 1] = self.queues[slot]
            append(self, self.graph.works[order[position]])
        self.decoder.measure(order, totals)


cdef inline int32_t most_urgent(CoupledScheduler self, int32_t head) noexcept nogil:
    cdef int32_t slot, chosen = head
    cdef int64_t start
    cdef double least = INFINITY
    cdef Entry entry
    self.bank = NULL
    for slot in range(head, min(head + VIEW, self.graph.none)):
        entry = self.queues[slot]
        start = self.done[entry.in_job]
        if start != UNPLACED and start + entry.priority < least:
            start = max(start, set_up_by(self, &self.graph.works[entry.op]))
            if start + entry.priority < least:
                least, chosen = start + entry.priority, slot
    return chosen


cdef inline int64_t set_up_by(CoupledScheduler self, const Work* work) noexcept nogil:
    """When its machine and its banks could let it start, were there no breaks."""
    cdef int64_t free = self.decoder.machine_free[work.machine]
    cdef int32_t resource, member
    cdef Bank bank
    for resource in work.resources[:work.n_needs]:
        bank = self.graph.data.banks[resource]
        if bank.members != self.bank:
            self.bank, self.bank_free = bank.members, INT64_MAX
            for member in bank.members[:bank.size]:
                self.bank_free = min(self.bank_free, self.decoder.resource_free[member])
        free = max(free, self.bank_free)
    return free + (self.decoder.setup(work.op, work.machine) if self.graph.shop.has_setups else 0)


cdef inline void announce(CoupledScheduler self, int32_t op) noexcept nogil:
    self.done[self.graph.job_prev[op]] = self.decoder.arrival(op)


cdef inline void append(CoupledScheduler self, Work work) noexcept nogil:
    cdef const int32_t* use = self.graph.shop.uses[work.job]
    cdef Times times
    self.decoder.stage(&work, self.decoder.setup(work.op, work.machine), &times)
    self.decoder.append_work(&work, &times)
    if self.graph.job_next[work.op] < self.graph.none:
        announce(self, work.op + 1)
        return
    while use and use[0] >= 0:
        self.n_missing[use[0]] -= 1
        if not self.n_missing[use[0]]:
            announce(self, self.graph.shop.first[use[0]])
        use += 1
