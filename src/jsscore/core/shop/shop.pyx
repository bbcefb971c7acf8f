"""The core's checked copy of an instance and its two objectives.

Python hands schedules in and out as *sequences*: job numbers, each job once per operation. Inside,
the same schedule is an *order*: operation numbers, each after its predecessors.
"""
cimport cython
from libc.stdint cimport INT32_MAX, INT64_MAX, int32_t, int64_t

from jsscore.core.kernel.interface cimport FLOW, FORM_NAMES, N_FORMS, Objective, Operation
from jsscore.core.support.memory cimport Arena

import numpy as np

cdef list FORMS = [FORM_NAMES[form].decode() for form in range(N_FORMS)]


@cython.final
cdef class Shop:
    """Never changes once built, so any number of threads can share it.

    `objectives` is two `Terms`, whose totals must fit 63 bits. The checks here are what makes the
    unchecked loops elsewhere safe.
    """

    def __cinit__(self, first, machine, duration, release, objectives):
        cdef Py_ssize_t job, n_jobs = len(first) - 1
        if n_jobs < 1:
            raise ValueError("there must be jobs")
        self.arena = Arena()
        self.first = self.arena.copy_indices(first, n_jobs + 1)
        if self.first[0] != 0 or self.first[n_jobs] > INT32_MAX // 64:
            raise ValueError("the operations' numbers are out of range")
        for job in range(n_jobs):
            if self.first[job + 1] <= self.first[job]:
                raise ValueError("every job needs an operation")
        self.data.n_jobs = n_jobs
        self.data.n_operations = self.first[n_jobs]
        self.data.release = self.arena.copy_ticks(release, n_jobs)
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
            self.set_objective(&self.data.objectives[side], objectives[side])

    cdef int set_routes(self, Operation* operations, machine, duration) except -1:
        cdef int32_t job, op, index, count = self.data.n_operations
        cdef Arena scratch = Arena()
        cdef int64_t* machines = scratch.copy_ticks(machine, count)
        cdef int64_t* durations = scratch.copy_ticks(duration, count)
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

    cdef int set_objective(self, Objective* objective, terms) except -1:
        form, objective.is_maximum, objective.is_regular, date, weight = terms
        objective.form = FORMS.index(form)
        objective.date = self.arena.copy_ticks(date, self.data.n_jobs)
        objective.weight = self.arena.copy_ticks(weight, self.data.n_jobs)
        if objective.form == FLOW:
            for job in range(self.data.n_jobs):
                objective.offset -= objective.date[job]
        return 0

    cdef int32_t* read_order(self, Arena arena, sequence) except NULL:
        cdef int32_t position, job
        cdef int32_t* order = arena.copy_indices(sequence, self.data.n_operations)
        cdef int32_t* done = arena.indices(self.data.n_jobs)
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
