"""The published neighbourhood: swap two positions of the sequence, and decode again."""
cimport cython
from libc.stdint cimport INT64_MAX, int32_t, int64_t
from libc.string cimport memcpy

from jsscore._kernel cimport FLOW, MAKESPAN, Operation
from jsscore._memory cimport Arena
from jsscore._objective cimport total
from jsscore._shop cimport Shop


@cython.final
cdef class Sequence:
    def __cinit__(self, Shop shop not None, bint side):
        self.shop, self.side, self.objective = shop, side, &shop.data.objectives[side]
        self.arena = arena = Arena()
        self.order = arena.indices(shop.data.n_operations)
        self.trial = arena.indices(shop.data.n_operations)
        self.width = shop.data.n_jobs + shop.data.n_machines + 1
        self.stride = self.width
        cdef size_t saves = shop.data.n_operations // self.stride + 1
        self.state = arena.ticks(self.width)
        self.saved = arena.ticks(saves * self.width)
        self.trial_saved = arena.ticks(saves * self.width)

    cdef void load(self, const int32_t* order) noexcept nogil:
        cdef int32_t job, op
        memcpy(self.order, order, self.shop.data.n_operations * sizeof(int32_t))
        memcpy(self.trial, order, self.shop.data.n_operations * sizeof(int32_t))
        memcpy(self.saved, self.shop.data.release, self.shop.data.n_jobs * sizeof(int64_t))
        if self.objective.form == FLOW:
            for job in range(self.shop.data.n_jobs):
                op = self.shop.first[job]
                self.saved[self.width - 1] += (
                    self.shop.data.release[job] - self.objective.date[job]
                    + self.shop.data.operations[op].duration + self.shop.remaining[op]
                )
        self.decode_within(0, INT64_MAX)

    cdef bint swap_within(self, int32_t low, int32_t high, int64_t limit) noexcept nogil:
        """Swap two positions, unless the objective would exceed `limit`."""
        cdef const Operation* operations = self.shop.data.operations
        if operations[self.order[low]].job == operations[self.order[high]].job:
            return True
        self.build_trial(low, high)
        cdef size_t size = (high + 1 - low) * sizeof(int32_t)
        if self.decode_within(low, limit):
            memcpy(self.order + low, self.trial + low, size)
            return True
        memcpy(self.trial + low, self.order + low, size)
        return False

    cdef void build_trial(self, int32_t low, int32_t high) noexcept nogil:
        """Between the two positions, one job's operations now come a turn later, the other's
        a turn sooner."""
        cdef const int32_t* order = self.order
        cdef int32_t* trial = self.trial
        cdef int32_t late = order[low], early = order[high], op, delayed = 0, advanced = 0
        cdef int32_t late_stop = self.shop.first[self.shop.data.operations[late].job + 1]
        cdef int32_t early_start = self.shop.first[self.shop.data.operations[early].job]
        cdef int32_t is_late, is_early
        cdef Py_ssize_t position
        for position in range(low + 1, high):
            op = order[position]
            is_late = (op > late) & (op < late_stop)
            is_early = (op >= early_start) & (op < early)
            trial[position] = op - is_late + is_early
            delayed += is_late
            advanced += is_early
        trial[low], trial[high] = early - advanced, late + delayed

    cdef bint decode_within(self, int32_t start, int64_t limit) noexcept nogil:
        cdef const Operation* operations = self.shop.data.operations
        cdef const int64_t* remaining = self.shop.remaining
        cdef const int32_t* trial = self.trial
        cdef int64_t* job = self.state
        cdef int64_t* machine = self.state + self.shop.data.n_jobs
        cdef Py_ssize_t first_save = start // self.stride, save = first_save
        cdef Py_ssize_t position = save * self.stride, stop, op
        cdef Py_ssize_t length = self.shop.data.n_operations, width = self.width
        cdef Operation operation
        cdef int64_t begins, ready, bound
        memcpy(job, self.saved + save * width, width * sizeof(int64_t))
        bound = job[width - 1]
        while True:
            stop = min(position + self.stride, length)
            if self.objective.form == MAKESPAN:
                for position in range(position, stop):
                    op = trial[position]
                    operation = operations[op]
                    begins = max(job[operation.job], machine[operation.machine])
                    job[operation.job] = machine[operation.machine] = begins + operation.duration
                    if begins + operation.duration + remaining[op] > limit:
                        return False
            else:
                for position in range(position, stop):
                    operation = operations[trial[position]]
                    ready = job[operation.job]
                    begins = max(ready, machine[operation.machine])
                    job[operation.job] = machine[operation.machine] = begins + operation.duration
                    bound += begins - ready
                if self.objective.form == FLOW and bound > limit:
                    return False
            if stop == length:
                break
            position = stop
            save += 1
            job[width - 1] = bound
            memcpy(self.trial_saved + save * width, job, width * sizeof(int64_t))
        if total(self.objective, job, self.shop.data.n_jobs) > limit:
            return False
        for side in range(2):
            self.totals[side] = total(&self.shop.data.objectives[side], job, self.shop.data.n_jobs)
        memcpy(self.saved + (first_save + 1) * width, self.trial_saved + (first_save + 1) * width,
               (save - first_save) * width * sizeof(int64_t))
        return True
