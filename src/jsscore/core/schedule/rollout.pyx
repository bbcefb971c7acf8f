"""Completes a partial schedule by dispatching, under several rules at once.

The kernel works in rounded 32-bit times, so completions are estimates. The orders are always valid.
"""
cimport cython
from libc.stdint cimport int32_t, int64_t, uintptr_t
from libc.string cimport memcpy

from jsscore.core.kernel.interface cimport (
    ROLLOUTS, TIME_CAP, VECTOR_BYTES, JobRow, Operation, Stage,
)
from jsscore.core.kernel.paths cimport checked_simd, roll_out
from jsscore.core.schedule.graph cimport Graph


@cython.final
cdef class RolloutBatch:
    """Begins as the graph's schedule. Times beyond twice its makespan are not told apart."""

    def __cinit__(self, Graph graph not None, simd):
        if graph.shop.is_general:
            raise ValueError("this is for the textbook shop")
        self.arena, self.shop, self.simd = graph.arena, graph.shop, checked_simd(simd)
        arena, shop = self.arena, self.shop
        cdef int32_t job, op, n_jobs = shop.data.n_jobs, length = shop.data.n_operations
        if n_jobs > 1 << 16:
            raise ValueError("there are too many jobs")
        self.scale = TIME_CAP / (2.0 * graph.makespan + 1)
        while self.data.job_mask < n_jobs - 1:
            self.data.job_mask = 2 * self.data.job_mask + 1
        cdef char* rows = <char*>arena.take(n_jobs + 1, sizeof(JobRow))
        self.data.jobs = <JobRow*>(rows + VECTOR_BYTES - <uintptr_t>rows % VECTOR_BYTES)
        self.data.machine_ready = arena.indices((shop.data.n_machines + 1) * ROLLOUTS)
        self.data.taken = arena.indices(length * ROLLOUTS)
        self.order, self.trial = arena.indices(length), arena.indices(length)
        self.data.handicaps = arena.indices((length + n_jobs) * ROLLOUTS)
        self.op_of_row = arena.indices(n_jobs)
        self.next_stage, self.job_ready = arena.indices(n_jobs), arena.indices(n_jobs)
        self.machine_ready = arena.indices(shop.data.n_machines)
        self.job_of_row, self.completion = arena.indices(n_jobs), arena.ticks(n_jobs)
        memcpy(self.order, graph.order, length * sizeof(int32_t))
        cdef Stage* stages = <Stage*>arena.take(length + n_jobs, sizeof(Stage))
        cdef Stage closing = Stage(0, 0, shop.data.n_machines * ROLLOUTS, True)
        self.data.stages, self.data.n_jobs = stages, n_jobs
        for job in range(n_jobs):
            self.job_of_row[job], self.next_stage[job] = job, shop.first[job] + job
            self.job_ready[job] = self.scaled(shop.data.release[job])
            for op in range(shop.first[job], shop.first[job + 1]):
                stages[op + job] = Stage(
                    self.scaled(shop.data.operations[op].duration),
                    self.scaled(shop.data.operations[op].duration + shop.remaining[op]),
                    shop.data.operations[op].machine * ROLLOUTS,
                    False,
                )
            stages[shop.first[job + 1] + job] = closing

    cdef int32_t scaled(self, double ticks) noexcept nogil:
        if not ticks > 0:
            return 0
        cdef double units = min(ticks * self.scale + self.data.job_mask / 2.0, <double>TIME_CAP)
        return <int32_t>units & ~self.data.job_mask

    cdef void fix_up_to(self, int32_t cut) noexcept nogil:
        cdef int32_t job, end
        cdef const Operation* operation
        while self.data.start < cut:
            self.trial[self.data.start] = self.order[self.data.start]
            operation = &self.shop.data.operations[self.order[self.data.start]]
            job = operation.job
            end = max(self.job_ready[job], self.machine_ready[operation.machine])
            end = min(end + self.data.stages[self.next_stage[job]].duration, TIME_CAP)
            self.job_ready[job] = self.machine_ready[operation.machine] = end
            self.next_stage[job] += 1
            self.data.start += 1

    cdef void prepare(self, const int32_t* bias) noexcept nogil:
        """Put every rollout at the cut. `bias` is [job][rollout], below TIME_CAP / 8."""
        cdef int32_t job, machine, rollout, earliest, rows = 0
        cdef Stage stage
        cdef JobRow* row
        for machine in range(self.shop.data.n_machines):
            for rollout in range(ROLLOUTS):
                self.data.machine_ready[machine * ROLLOUTS + rollout] = self.machine_ready[machine]
        for job in range(self.shop.data.n_jobs):
            stage = self.data.stages[self.next_stage[job]]
            if stage.closes:
                self.completion[job] = min(
                    <int64_t>(self.job_ready[job] / self.scale + 0.5), self.shop.horizon
                )
                continue
            row = &self.data.jobs[rows]
            earliest = max(self.job_ready[job], self.data.machine_ready[stage.machine])
            for rollout in range(ROLLOUTS):
                row.earliest[rollout] = earliest
                row.machine[rollout] = stage.machine
                row.stage[rollout] = self.next_stage[job]
                row.handicap[rollout] = bias[job * ROLLOUTS + rollout]
            self.job_of_row[rows] = job
            rows += 1
        self.data.n_jobs = rows

    cdef void run(self, int32_t start, int32_t stop) noexcept nogil:
        """Fill these positions: first from the cut, then from where the last call stopped."""
        roll_out(self.simd, &self.data, start, stop)

    cdef const int64_t* completions(self, int rollout) noexcept nogil:
        cdef int32_t row
        cdef double ticks = 1 / self.scale, horizon = self.shop.horizon
        for row in range(self.data.n_jobs):
            self.completion[self.job_of_row[row]] = min(
                <int64_t>min(self.data.jobs[row].earliest[rollout] * ticks + 0.5, horizon),
                self.shop.horizon,
            )
        return self.completion

    cdef const int32_t* order_of(self, int rollout) noexcept nogil:
        cdef const int32_t* taken = self.data.taken + rollout
        cdef int32_t* op_of_row = self.op_of_row
        cdef int32_t* trial = self.trial
        cdef Py_ssize_t position, row, job_mask = self.data.job_mask
        for row in range(self.data.n_jobs):
            op_of_row[row] = self.next_stage[self.job_of_row[row]] - self.job_of_row[row]
        for position in range(self.data.start, self.shop.data.n_operations):
            row = taken[position * ROLLOUTS] & job_mask
            trial[position] = op_of_row[row]
            op_of_row[row] += 1
        return self.trial

    cdef void adopt(self) noexcept nogil:
        """Make the order last asked for the one that `fix_up_to` follows."""
        memcpy(self.order, self.trial, self.shop.data.n_operations * sizeof(int32_t))
