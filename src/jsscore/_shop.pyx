"""The core's checked copy of an instance and its two objectives.

Python hands schedules in and out as *sequences*: job numbers, each job once per operation. Inside,
the same schedule is an *order*: operation numbers, each after its predecessors.
"""
cimport cython
from libc.stdint cimport INT32_MAX, INT64_MAX, int32_t, int64_t
from libc.string cimport memcpy

from jsscore._kernel cimport (
    COUNT_LATE, FLOW, MAKESPAN, MAX_LATE, SUM_EARLY, SUM_LATE, Objective, Operation,
)
from jsscore._memory cimport Arena

import numpy as np

FORMS = {
    "makespan": MAKESPAN,
    "flow": FLOW,
    "max_late": MAX_LATE,
    "sum_late": SUM_LATE,
    "count_late": COUNT_LATE,
    "sum_early": SUM_EARLY,
}


@cython.final
cdef class Shop:
    """Never changes once built, so any number of threads can share it.

    `objectives` is two of (form, date by job, weight by job). The checks here are what makes the
    unchecked loops elsewhere safe. Arrays are copied bytewise before they are read: unpickled ones
    can be misaligned.
    """

    def __cinit__(self, const int32_t[::1] first not None, machine, duration, release, objectives):
        cdef Py_ssize_t job, n_jobs = first.shape[0] - 1
        if n_jobs < 1:
            raise ValueError("there must be jobs")
        self.arena = Arena()
        self.first = self.arena.indices(n_jobs + 1)
        memcpy(self.first, &first[0], (n_jobs + 1) * sizeof(int32_t))
        if self.first[0] != 0 or self.first[n_jobs] > INT32_MAX // 64:
            raise ValueError("the operations' numbers are out of range")
        for job in range(n_jobs):
            if self.first[job + 1] <= self.first[job]:
                raise ValueError("every job needs an operation")
        self.data.n_jobs = n_jobs
        self.data.n_operations = self.first[n_jobs]
        self.data.release = self.copy_ticks(self.arena, release, n_jobs)
        for job in range(n_jobs):
            if not 0 <= self.data.release[job] <= INT64_MAX // 2:
                raise ValueError("a release date is out of range")
            self.horizon = max(self.horizon, self.data.release[job])
        self.set_routes(
            <Operation*>self.arena.take(self.data.n_operations, sizeof(Operation)),
            machine,
            duration,
        )
        for side in range(2):
            form, date, weight = objectives[side]
            self.set_objective(side, form, date, weight)

    cdef int set_routes(self, Operation* operations, machine, duration) except -1:
        cdef int32_t job, op, index, count = self.data.n_operations
        cdef Arena scratch = Arena()
        cdef int64_t* machines = self.copy_ticks(scratch, machine, count)
        cdef int64_t* durations = self.copy_ticks(scratch, duration, count)
        cdef int64_t work
        self.remaining = self.arena.ticks(count)
        self.queue_start = self.arena.indices(count + 1)
        for job in range(self.data.n_jobs):
            work = 0
            for op in reversed(range(self.first[job], self.first[job + 1])):
                if not 0 <= machines[op] < count:
                    raise ValueError("a machine is out of range")
                if not 0 <= durations[op] <= INT64_MAX // 2 - self.horizon:
                    raise ValueError("a duration is out of range")
                operations[op] = Operation(durations[op], job, <int32_t>machines[op])
                self.data.n_machines = max(self.data.n_machines, operations[op].machine + 1)
                self.queue_start[machines[op] + 1] += 1
                self.horizon += durations[op]
                self.remaining[op] = work
                work += durations[op]
        for index in range(self.data.n_machines):
            self.queue_start[index + 1] += self.queue_start[index]
        self.data.operations = operations
        return 0

    cdef int set_objective(self, int side, form, date, weight) except -1:
        cdef Objective* objective = &self.data.objectives[side]
        cdef int32_t job, n_jobs = self.data.n_jobs
        objective.form = FORMS[form]
        objective.date = self.copy_ticks(self.arena, date, n_jobs)
        objective.weight = self.copy_ticks(self.arena, weight, n_jobs)
        # In Python integers, which cannot overflow themselves.
        reach = [<object>self.horizon + abs(<object>objective.date[job]) for job in range(n_jobs)]
        weights = [objective.weight[job] for job in range(n_jobs)]
        if min(weights) < 0:
            raise ValueError("a weight is negative")
        if objective.form == FLOW:
            largest = sum(reach)
        elif objective.form == SUM_LATE or objective.form == SUM_EARLY:
            largest = sum([span * max(factor, 1) for span, factor in zip(reach, weights)])
        else:
            largest = max(reach)
        if largest >= INT64_MAX:
            raise OverflowError(side)
        if objective.form == FLOW:
            for job in range(n_jobs):
                objective.date_sum += objective.date[job]
        return 0

    cdef int64_t* copy_ticks(self, Arena arena, const int64_t[::1] values, size) except NULL:
        if values is None or values.shape[0] != size:
            raise ValueError(f"expected {size} values")
        cdef int64_t* copy = arena.ticks(size)
        memcpy(copy, &values[0], values.shape[0] * sizeof(int64_t))
        return copy

    cdef int32_t* read_order(self, Arena arena, const int32_t[::1] sequence) except NULL:
        cdef int32_t position, job
        if sequence is None or sequence.shape[0] != self.data.n_operations:
            raise ValueError("a sequence has one entry an operation")
        cdef int32_t* order = arena.indices(self.data.n_operations)
        cdef int32_t* done = arena.indices(self.data.n_jobs)
        memcpy(order, &sequence[0], self.data.n_operations * sizeof(int32_t))
        for position in range(self.data.n_operations):
            job = order[position]
            if not 0 <= job < self.data.n_jobs:
                raise ValueError("a sequence holds job numbers")
            order[position] = self.first[job] + done[job]
            if order[position] == self.first[job + 1]:
                raise ValueError("a sequence holds each job once per operation")
            done[job] += 1
        return order

    cdef object write_sequence(self, const int32_t* order):
        cdef int32_t position
        cdef bytearray buffer = bytearray(self.data.n_operations * sizeof(int32_t))
        cdef int32_t* sequence = <int32_t*><char*>buffer
        for position in range(self.data.n_operations):
            sequence[position] = self.data.operations[order[position]].job
        return np.frombuffer(buffer, np.int32)
