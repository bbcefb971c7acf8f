"""The published neighbourhood: swap two positions of the sequence, and decode again."""
cimport cython
from libc.stdint cimport INT64_MAX, int32_t, int64_t
from libc.string cimport memcpy

from jsscore._kernel cimport MAKESPAN, Operation
from jsscore._memory cimport Arena
from jsscore._objective cimport total
from jsscore._shop cimport Shop

cdef enum:
    GROUP = 4  # slots decoded between tests


cdef inline int64_t place(const Slot* slot) noexcept nogil:
    cdef int64_t* job = slot.job
    cdef int64_t* machine = slot.machine
    cdef int64_t end = max(job[0], machine[0]) + slot.duration
    job[0] = machine[0] = end
    return end


cdef inline bint decode(const Slot* slot, const Slot* stop, int64_t latest) noexcept nogil:
    """False as soon as a job is seen to end after `latest`. May run on into the padding."""
    while slot < stop:
        place(slot)
        place(slot + 1)
        place(slot + 2)
        if place(slot + 3) + slot[3].tail > latest:
            return False
        slot += GROUP
    return True


cdef inline Change* put(
    Slot* slots, const Slot* slot_of, Change* change, Py_ssize_t op, int32_t position
) noexcept nogil:
    slots[position] = slot_of[op]
    change.op, change.position = <int32_t>op, position
    return change + 1


@cython.final
cdef class Sequence:
    def __cinit__(self, Shop shop not None, bint side):
        cdef int32_t op, length = shop.data.n_operations
        cdef Operation operation
        self.shop, self.side, self.objective = shop, side, &shop.data.objectives[side]
        self.arena = arena = Arena()
        self.order, self.position = arena.indices(length), arena.indices(length)
        self.slot_of = <Slot*>arena.take(length, sizeof(Slot))
        self.slots = <Slot*>arena.take(length + GROUP, sizeof(Slot))
        self.width = shop.data.n_jobs + shop.data.n_machines
        self.shift = 2  # a whole number of groups
        while 2 << self.shift < self.width:
            self.shift += 1
        cdef int64_t* spare = arena.ticks(1)
        for op in range(length, length + GROUP):
            self.slots[op] = Slot(0, spare, spare, 0)
        self.state = arena.ticks(self.width)
        self.saved = arena.ticks(((length >> self.shift) + 1) * self.width)
        self.changes = <Change*>arena.take(length, sizeof(Change))
        for op in range(length):
            operation = shop.data.operations[op]
            self.slot_of[op] = Slot(
                operation.duration,
                self.state + operation.job,
                self.state + shop.data.n_jobs + operation.machine,
                shop.remaining[op],
            )

    cdef void load(self, const int32_t* order) noexcept nogil:
        cdef int32_t position, op
        for position in range(self.shop.data.n_operations):
            op = self.order[position] = order[position]
            self.position[op], self.slots[position] = position, self.slot_of[op]
        memcpy(self.saved, self.shop.data.release, self.shop.data.n_jobs * sizeof(int64_t))
        self.last_saved = 0
        self.decode_within(0, INT64_MAX)

    cdef bint swap_within(self, int32_t low, int32_t high, int64_t limit) noexcept nogil:
        """Swap two positions, unless the objective would exceed `limit`."""
        cdef Slot* slots = self.slots
        cdef const Slot* slot_of = self.slot_of
        cdef int32_t* order = self.order
        cdef const Change* change = self.changes
        if slots[low].job == slots[high].job:
            return True
        self.try_swap(low, high)
        cdef const Change* stop = self.changes_end
        if not self.decode_within(low, limit):
            while change < stop:
                slots[change.position] = slot_of[order[change.position]]
                change += 1
            return False
        while change < stop:
            order[change.position], self.position[change.op] = change.op, change.position
            change += 1
        self.last_saved = min(self.last_saved, low >> self.shift)
        return True

    cdef void try_swap(self, int32_t low, int32_t high) noexcept nogil:
        """Between the two positions, each operation of the one job takes its successor's turn, and
        each of the other its predecessor's."""
        cdef Slot* slots = self.slots
        cdef const Slot* slot_of = self.slot_of
        cdef const int32_t* position = self.position
        cdef Change* change = self.changes
        cdef Py_ssize_t late = self.order[low], early = self.order[high]
        cdef Py_ssize_t last = self.shop.first[self.shop.data.operations[late].job + 1] - 1
        cdef Py_ssize_t first = self.shop.first[self.shop.data.operations[early].job]
        while late < last and position[late + 1] < high:
            change = put(slots, slot_of, change, late, position[late + 1])
            late += 1
        while early > first and position[early - 1] > low:
            change = put(slots, slot_of, change, early, position[early - 1])
            early -= 1
        change = put(slots, slot_of, change, late, high)
        self.changes_end = put(slots, slot_of, change, early, low)

    cdef Py_ssize_t resume(self, int32_t start) noexcept nogil:
        """Put `state` at the last place to save one up to `start`, and return that position."""
        cdef Py_ssize_t width = self.width, shift = self.shift, wanted = start >> shift
        cdef Py_ssize_t index = min(wanted, self.last_saved)
        memcpy(self.state, self.saved + index * width, width * sizeof(int64_t))
        if index < wanted:
            self.last_saved = wanted
            for index in range(index, wanted):
                decode(self.slots + (index << shift), self.slots + (index + 1 << shift), INT64_MAX)
                memcpy(self.saved + (index + 1) * width, self.state, width * sizeof(int64_t))
        return wanted << shift

    cdef bint decode_within(self, int32_t start, int64_t limit) noexcept nogil:
        """Decode what follows `start`, and keep the totals if they are within the limit."""
        cdef int32_t n_jobs = self.shop.data.n_jobs
        cdef const Slot* first = self.slots + self.resume(start)
        cdef const Slot* stop = self.slots + self.shop.data.n_operations
        if self.objective.form != MAKESPAN:
            decode(first, stop, INT64_MAX)
        elif not decode(first, stop, limit):
            return False
        cdef int64_t limited = total(self.objective, self.state, n_jobs)
        if limited > limit:
            return False
        self.totals[self.side] = limited
        self.totals[not self.side] = total(
            &self.shop.data.objectives[not self.side], self.state, n_jobs
        )
        return True
