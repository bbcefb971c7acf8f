"""The published neighbourhood: swap two positions of the sequence, and decode again."""
cimport cython
from libc.stdint cimport INT64_MAX, int32_t, int64_t
from libc.string cimport memcpy

from jsscore._kernel cimport MAKESPAN, Operation
from jsscore._memory cimport Arena
from jsscore._objective cimport total
from jsscore._shop cimport Shop


cdef inline int64_t place(const Slot* slot) noexcept nogil:
    cdef int64_t* job = slot.job
    cdef int64_t* machine = slot.machine
    cdef int64_t end = max(job[0], machine[0]) + slot.duration
    job[0] = machine[0] = end
    return end


cdef inline bint decode(const Slot* slot, const Slot* stop, int64_t latest) noexcept nogil:
    """False as soon as a job can no longer end by `latest`. Asked after every other slot."""
    if (stop - slot) & 1:
        place(slot)
        slot += 1
    while slot < stop:
        place(slot)
        if place(slot + 1) + slot[1].tail > latest:
            return False
        slot += 2
    return True


@cython.final
cdef class Sequence:
    def __cinit__(self, Shop shop not None, bint side):
        cdef int32_t op, length = shop.data.n_operations
        cdef Operation operation
        self.shop, self.objective = shop, &shop.data.objectives[side]
        self.arena = arena = Arena()
        self.order, self.position = arena.indices(length), arena.indices(length)
        self.slot_of = <Slot*>arena.take(length, sizeof(Slot))
        self.slots = <Slot*>arena.take(length, sizeof(Slot))
        self.width = shop.data.n_jobs + shop.data.n_machines
        self.state = arena.ticks(self.width)
        self.saved = arena.ticks(length + self.width)
        self.trial_saved = arena.ticks(length + self.width)
        for op in range(length):
            operation = shop.data.operations[op]
            self.slot_of[op] = Slot(
                operation.duration,
                self.state + operation.job,
                self.state + shop.data.n_jobs + operation.machine,
                shop.remaining[op],
            )

    cdef void load(self, const int32_t* order) noexcept nogil:
        cdef int32_t position
        for position in range(self.shop.data.n_operations):
            self.put(order[position], position)
        memcpy(self.saved, self.shop.data.release, self.shop.data.n_jobs * sizeof(int64_t))
        self.decode_within(0, INT64_MAX)

    cdef bint swap_within(self, int32_t low, int32_t high, int64_t limit) noexcept nogil:
        """Swap two positions, unless the objective would exceed `limit`."""
        if self.slots[low].job == self.slots[high].job:
            return True
        self.swap(low, high)
        if self.decode_within(low, limit):
            return True
        self.swap(low, high)
        return False

    cdef void swap(self, int32_t low, int32_t high) noexcept nogil:
        """Between the two positions, each operation of the one job takes its successor's turn, and
        each of the other its predecessor's."""
        cdef int32_t late = self.order[low], early = self.order[high]
        cdef int32_t last = self.shop.first[self.shop.data.operations[late].job + 1] - 1
        cdef int32_t first = self.shop.first[self.shop.data.operations[early].job]
        while late < last and self.position[late + 1] < high:
            self.put(late, self.position[late + 1])
            late += 1
        while early > first and self.position[early - 1] > low:
            self.put(early, self.position[early - 1])
            early -= 1
        self.put(late, high)
        self.put(early, low)

    cdef bint decode_within(self, int32_t start, int64_t limit) noexcept nogil:
        """Resume at the last state saved before `start`, and keep the new ones if within limit."""
        cdef Py_ssize_t width = self.width, length = self.shop.data.n_operations
        cdef Py_ssize_t resumed = start - start % self.width, position = resumed
        cdef int64_t latest = limit if self.objective.form == MAKESPAN else INT64_MAX
        cdef int32_t n_jobs = self.shop.data.n_jobs
        memcpy(self.state, self.saved + position, width * sizeof(int64_t))
        while position + width < length:
            if not decode(self.slots + position, self.slots + position + width, latest):
                return False
            position += width
            memcpy(self.trial_saved + position, self.state, width * sizeof(int64_t))
        if not decode(self.slots + position, self.slots + length, latest):
            return False
        if total(self.objective, self.state, n_jobs) > limit:
            return False
        for side in range(2):
            self.totals[side] = total(&self.shop.data.objectives[side], self.state, n_jobs)
        memcpy(self.saved + resumed + width, self.trial_saved + resumed + width,
               (position - resumed) * sizeof(int64_t))
        return True
