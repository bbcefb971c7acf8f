"""A schedule as a graph of job and machine arcs: decoding it, and moving one operation."""
cimport cython
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy

from jsscore.core.kernel.interface cimport Objective, Operation, total
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.memory cimport Arena


@cython.final
cdef class Graph:
    def __cinit__(self, Shop shop not None):
        cdef int32_t job, op, nodes = shop.data.n_operations + 1 + 2 * shop.data.n_jobs
        self.n_nodes = nodes
        self.shop, self.data, self.none = shop, &shop.data, shop.data.n_operations
        self.arena = arena = Arena()
        self.order, self.position = arena.indices(self.none), arena.indices(nodes)
        self.job_prev, self.job_next = arena.indices(nodes), arena.indices(nodes)
        self.machine_prev, self.machine_next = arena.indices(nodes), arena.indices(nodes)
        self.duration, self.end = arena.ticks(nodes), arena.ticks(nodes)
        self.completion = arena.ticks(shop.data.n_jobs)
        self.carried = arena.indices(self.none)
        self.marks = arena.ticks(shop.data.n_jobs + shop.data.n_machines)
        self.position[self.none] = self.none
        for op in range(self.none):
            self.job_prev[op], self.job_next[op] = op - 1, op + 1
            self.duration[op] = shop.data.operations[op].duration
        for job in range(shop.data.n_jobs):
            op = self.none + 1 + job
            self.end[op], self.position[op] = shop.data.release[job], -1
            self.job_prev[shop.first[job]] = op
            op += shop.data.n_jobs
            self.job_next[shop.first[job + 1] - 1], self.position[op] = op, self.none

    cdef void load(self, const int32_t* order) noexcept nogil:
        cdef int32_t* last = self.carried
        cdef int32_t position, op, machine
        for machine in range(self.data.n_machines):
            last[machine] = self.none
        for position in range(self.none):
            op = self.order[position] = order[position]
            machine = self.data.operations[op].machine
            self.position[op] = position
            self.machine_prev[op], self.machine_next[op] = last[machine], self.none
            self.machine_next[last[machine]] = op
            last[machine] = op
        self.decode(0)

    cdef void decode(self, int32_t start) noexcept nogil:
        """Start every operation from position `start` on as early as its predecessors allow."""
        cdef const int32_t* order = self.order
        cdef const int32_t* job_prev = self.job_prev
        cdef const int32_t* machine_prev = self.machine_prev
        cdef const int64_t* duration = self.duration
        cdef int64_t* end = self.end
        cdef int64_t makespan = 0
        cdef Py_ssize_t position, op, job
        for position in range(start, self.none):
            op = order[position]
            end[op] = max(end[job_prev[op]], end[machine_prev[op]]) + duration[op]
        for job in range(self.data.n_jobs):
            self.completion[job] = end[self.shop.first[job + 1] - 1]
            makespan = max(makespan, self.completion[job])
        self.makespan, self.unchanged = makespan, min(self.unchanged, start)
        for side in range(2):
            self.totals[side] = total(
                &self.data.objectives[side], self.completion, self.data.n_jobs
            )

    cdef void shift(self, int32_t* order, int32_t source, int32_t target) noexcept nogil:
        """Move the operation at `source` past the one at `target`, in either direction.

        What lies between and is tied to it through its job is carried along, so `order` stays
        topological. Both must be on one machine, and the move must not close a cycle.
        """
        cdef int64_t* job_marks = self.marks
        cdef int64_t* machine_marks = self.marks + self.data.n_jobs
        cdef int32_t* carried = self.carried
        cdef int32_t step = 1 if source < target else -1
        cdef int32_t op, index, count = 1, read = source, write = source
        cdef int64_t stamp = self.stamp + 1
        cdef const Operation* operation
        cdef bint tied
        self.stamp = stamp
        carried[0] = order[source]
        job_marks[self.data.operations[carried[0]].job] = stamp
        while read != target:
            read += step
            op = order[read]
            operation = &self.data.operations[op]
            tied = (job_marks[operation.job] == stamp) | (machine_marks[operation.machine] == stamp)
            # Written to both places, because a branch here would often be mispredicted.
            job_marks[operation.job] = machine_marks[operation.machine] = stamp * tied
            order[write] = carried[count] = op
            count += tied
            write += step * (not tied)
        for index in range(count):
            order[write + index * step] = carried[index]

    cdef void move(self, int32_t op, int32_t past) noexcept nogil:
        """Put `op` just beyond `past` on their machine, and decode what changes."""
        cdef int32_t source = self.position[op], target = self.position[past]
        cdef int32_t position, before = self.machine_prev[op], after = self.machine_next[op]
        self.machine_next[before], self.machine_prev[after] = after, before
        if source < target:
            before, after = past, self.machine_next[past]
        else:
            before, after = self.machine_prev[past], past
        self.machine_prev[op], self.machine_next[op] = before, after
        self.machine_next[before] = self.machine_prev[after] = op
        self.shift(self.order, source, target)
        for position in range(min(source, target), max(source, target) + 1):
            self.position[self.order[position]] = position
        self.decode(min(source, target))


def decode(Shop shop not None, sequence):
    """A sequence's two totals, and its start times by operation as the bytes of 64-bit ticks."""
    cdef Arena arena = Arena()
    cdef const int32_t* order = shop.read_order(arena, sequence)
    cdef int32_t op, n_jobs = shop.data.n_jobs
    cdef int64_t* job_free = arena.ticks(n_jobs)
    cdef int64_t* machine_free = arena.ticks(shop.data.n_machines)
    cdef bytearray buffer = bytearray(shop.data.n_operations * sizeof(int64_t))
    cdef int64_t* starts = <int64_t*><char*>buffer
    cdef Operation operation
    memcpy(job_free, shop.data.release, n_jobs * sizeof(int64_t))
    for op in order[:shop.data.n_operations]:
        operation = shop.data.operations[op]
        starts[op] = max(job_free[operation.job], machine_free[operation.machine])
        job_free[operation.job] = machine_free[operation.machine] = starts[op] + operation.duration
    cdef const Objective* objectives = &shop.data.objectives[0]
    return total(objectives, job_free, n_jobs), total(objectives + 1, job_free, n_jobs), buffer
