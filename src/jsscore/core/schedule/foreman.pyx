"""Makes a true schedule of a timetable.

Its overlaps delay some operations. Machines that kept strictly to the timetable's order would wait
for these, so each may take one of its next few instead.
"""
cimport cython
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy

from jsscore.core.kernel.interface cimport total
from jsscore.core.schedule.graph cimport Graph
from jsscore.core.schedule.timetable cimport Timetable

cdef enum:
    UNPLACED = -1
    VIEW = 3  # operations at the head of a queue


@cython.final
cdef class Foreman:
    def __cinit__(self, Timetable table not None, double handicap):
        cdef Graph graph = table.graph
        cdef int32_t op, machine, n_machines = graph.data.n_machines
        self.table, self.handicap = table, handicap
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
                duration, middle + self.handicap * duration, op, self.table.graph.job_prev[op]
            )
            self.head[machine] += 1
            self.done[op] = UNPLACED
        memcpy(self.head, self.first, n_machines * sizeof(int32_t))
        memcpy(self.free, self.table.graph.data.free, n_machines * sizeof(int64_t))

    cdef void dispatch(self, int32_t* order, int64_t* totals) noexcept nogil:
        """Next on a machine is the operation of least earliest start plus handicap."""
        cdef int64_t* done = self.done
        cdef int32_t op, job, machine, place, chosen, n_jobs = self.table.graph.data.n_jobs
        cdef int64_t free, ready
        cdef double key, least
        cdef Entry* queue
        cdef Entry entry
        self.line_up()
        for op in self.planned[:self.table.graph.none]:
            machine = self.table.graph.machine(op)
            while done[op] == UNPLACED:  # it is at the head, and ready
                queue, free, chosen = self.queues + self.head[machine], self.free[machine], 0
                least = max(done[queue.in_job], free) + queue.handicap
                for place in range(1, VIEW):
                    ready = done[queue[place].in_job]
                    key = max(ready, free) + queue[place].handicap
                    if (key < least) & (ready != UNPLACED):
                        least, chosen = key, place
                entry = queue[chosen]
                for place in reversed(range(chosen)):
                    queue[place + 1] = queue[place]
                self.head[machine] += 1
                self.free[machine] = max(done[entry.in_job], free) + entry.duration
                done[entry.op] = self.free[machine] + self.table.graph.data.wait[entry.op]
                order[0] = entry.op
                order += 1
        for job in range(n_jobs):
            self.completion[job] = done[self.table.graph.shop.first[job + 1] - 1]
        for side in range(2):
            totals[side] = total(&self.table.graph.data.objectives[side], self.completion, n_jobs)
