"""The published neighbourhood: swap two positions of the sequence, and decode again."""
cimport cython
from libc.stdint cimport INT64_MAX, int32_t, int64_t
from libc.string cimport memcpy

from jsscore.core.kernel.interface cimport MAKESPAN, Operation, total
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.memory cimport Arena

cdef enum:
    GROUP = 4  # slots handled between tests, which are often mispredicted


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


@cython.final
cdef class Sequence:
    def __cinit__(self, Shop shop not None, bint side):
        cdef int32_t op, length = shop.data.n_operations
        cdef Operation operation
        if shop.has_alternatives or not shop.data.is_plain:
            raise ValueError("this is for the textbook shop")
        self.shop, self.side, self.objective = shop, side, &shop.data.objectives[side]
        self.arena = arena = Arena()
        self.order, self.position = arena.indices(shop.order_size), arena.indices(length + GROUP)
        self.slot_of = <Slot*>arena.take(length + GROUP, sizeof(Slot))
        self.slots = <Slot*>arena.take(length + GROUP, sizeof(Slot))
        self.width = shop.data.n_jobs + shop.data.n_machines
        self.shift = 2  # a whole number of groups
        while 4 << self.shift < self.width:
            self.shift += 1
        cdef int64_t* unused = arena.ticks(1)
        for op in range(length, length + GROUP):
            self.slots[op] = self.slot_of[op] = Slot(0, unused, unused, 0)
            self.position[op] = op
        self.state = arena.ticks(self.width)
        self.saved = arena.ticks(((length >> self.shift) + 1) * self.width)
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
        keep_totals(self, measure(self, 0, INT64_MAX))

    cdef int64_t try_swap(self, int32_t low, int32_t high, int64_t limit) noexcept nogil:
        """The objective after a swap of two jobs' positions, or any value above `limit`.

        Between the two positions, each operation of the one job takes its successor's turn, and
        each of the other its predecessor's.
        """
        cdef Slot* slots = self.slots
        cdef const Slot* slot_of = self.slot_of
        cdef const int32_t* position = self.position
        cdef Py_ssize_t late = self.order[low], early = self.order[high]
        cdef Py_ssize_t last = self.shop.first[self.shop.data.operations[late].job + 1] - 1
        cdef Py_ssize_t first = self.shop.first[self.shop.data.operations[early].job]
        self.delayed.first, self.advanced.last = late, early
        while late < last and position[late + 1] < high:
            slots[position[late + 1]] = slot_of[late]
            late += 1
        while early > first and position[early - 1] > low:
            slots[position[early - 1]] = slot_of[early]
            early -= 1
        slots[high], slots[low] = slot_of[late], slot_of[early]
        self.delayed.last, self.advanced.first = late, early
        return measure(self, low, limit)

    cdef void commit(self, int64_t measured) noexcept nogil:
        """Keep the swap on trial."""
        cdef int32_t* position = self.position
        cdef int32_t low = position[self.delayed.first], high = position[self.advanced.last]
        cdef int32_t op, turn = high
        for op in reversed(range(self.delayed.first, self.delayed.last + 1)):
            self.order[turn] = op
            position[op], turn = turn, position[op]
        for op in range(self.advanced.first, self.advanced.last + 1):
            self.order[turn] = op
            position[op], turn = turn, position[op]
        self.last_saved = min(self.last_saved, low >> self.shift)
        keep_totals(self, measured)

    cdef void undo(self) noexcept nogil:
        restore(self, self.delayed)
        restore(self, self.advanced)


cdef inline void restore(Sequence self, Span span) noexcept nogil:
    """Restoring a slot that has not changed does no harm."""
    cdef Slot* slots = self.slots
    cdef const Slot* slot_of = self.slot_of
    cdef const int32_t* position = self.position
    cdef Py_ssize_t op = span.first
    while op <= span.last:
        for _ in range(GROUP):
            slots[position[op]] = slot_of[op]
            op += 1


cdef inline void keep_totals(Sequence self, int64_t measured) noexcept nogil:
    self.totals[self.side] = measured
    self.totals[not self.side] = total(
        &self.shop.data.objectives[not self.side], self.state, self.shop.data.n_jobs
    )


cdef inline Py_ssize_t resume(Sequence self, int32_t start) noexcept nogil:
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


cdef inline int64_t measure(Sequence self, int32_t start, int64_t limit) noexcept nogil:
    """Decode what follows `start`. The makespan may be given up as soon as it exceeds `limit`."""
    cdef const Slot* first = self.slots + resume(self, start)
    cdef const Slot* stop = self.slots + self.shop.data.n_operations
    if self.objective.form != MAKESPAN:
        decode(first, stop, INT64_MAX)
    elif not decode(first, stop, limit):
        return INT64_MAX
    return total(self.objective, self.state, self.shop.data.n_jobs)
