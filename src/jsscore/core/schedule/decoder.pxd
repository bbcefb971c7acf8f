cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore.core.kernel.interface cimport MAX_NEEDS, Operation, Work
from jsscore.core.shop.calendar cimport Span, place
from jsscore.core.shop.setups cimport setup_time
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.memory cimport Arena

cdef enum:
    NOT_HELD = -1


cdef struct Times:
    # Of an operation in a coupled shop.
    int64_t ready    # as far as its job is concerned, and were there no breaks
    int64_t start
    int64_t end
    int64_t head     # when its head is done; its end, if it has no overlap
    int32_t waited   # the need whose resource held it up, or -1
    int64_t released[MAX_NEEDS]  # by need, or NOT_HELD


@cython.final
cdef class Decoder:
    # The four arrays of times lie one after another, as the kernel's rows do.
    cdef Shop shop
    cdef Arena arena
    cdef int64_t* job_free      # after its wait, and so finally its completion
    cdef int64_t* job_head      # the same for the head of its last operation
    cdef int64_t* machine_free
    cdef int64_t* resource_free
    cdef int32_t* last_family   # by machine
    cdef int32_t* last_op       # room for `measure`
    cdef int64_t total_setup

    cdef void reset(self) noexcept nogil
    cdef void follow_all(self, int32_t* order, int64_t* starts) noexcept nogil
    cdef void stage(self, Work* work, int64_t setup, Times* times) noexcept nogil

    cdef inline void measure(self, const int32_t* order, int64_t* totals) noexcept nogil:
        """Of the order that it has followed."""
        cdef int64_t changes = self.shop.count_changes(order, self.last_op)
        self.shop.measure(order, self.job_free, self.total_setup, changes, totals)

    cdef inline int64_t setup(self, int32_t op, int32_t machine) noexcept nogil:
        return setup_time(
            &self.shop.setups, machine, self.last_family[machine], self.shop.family[op]
        )

    cdef inline int64_t arrival(self, int32_t op) noexcept nogil:
        """When its job and the job's parts let it start, but for the tail of an overlap."""
        cdef int64_t time = self.job_head[self.shop.data.operations[op].job]
        cdef const int32_t* part = self.shop.data.parts[op]
        while part and part[0] >= 0:
            time = max(time, self.job_head[part[0]])
            part += 1
        return time

    cdef inline Span trial(self, int32_t op, const Operation* option, int64_t ready) noexcept nogil:
        """Where it would go in a shop that is not coupled."""
        return place(
            self.shop.calendar[option.machine], self.machine_free[option.machine],
            self.setup(op, option.machine), ready, option.duration,
        )

    cdef inline void append(self, int32_t op, int32_t machine, int64_t end) noexcept nogil:
        self.total_setup += self.setup(op, machine)
        self.last_family[machine] = self.shop.family[op]
        self.machine_free[machine] = end
        self.job_free[self.shop.data.operations[op].job] = end + self.shop.data.wait[op]

    cdef inline void occupy(
        self, const Work* work, int64_t end, int64_t head, const int64_t* released
    ) noexcept nogil:
        """In a coupled shop, all that appending does apart from set-ups."""
        cdef int32_t need
        self.machine_free[work.machine] = end
        self.job_head[work.job] = head + self.shop.data.wait[work.op]
        self.job_free[work.job] = end + self.shop.data.wait[work.op]
        for need in range(work.n_needs):
            if released[need] != NOT_HELD:
                self.resource_free[work.resources[need]] = released[need]

    cdef inline void append_work(self, const Work* work, const Times* times) noexcept nogil:
        self.append(work.op, work.machine, times.end)
        self.occupy(work, times.end, times.head, times.released)

    cdef inline int64_t follow_any(self, int32_t* order, int32_t position) noexcept nogil:
        """As `follow`, in any shop. It names in the order the members of banks that do the work."""
        cdef Work work
        cdef Times times
        if not self.shop.data.is_coupled:
            return self.follow(order, position)
        work = self.shop.work_in(order, order[position])
        self.stage(&work, self.setup(work.op, work.machine), &times)
        self.append_work(&work, &times)
        return times.start

    cdef inline int64_t follow(self, const int32_t* order, int32_t position) noexcept nogil:
        """Append what the order has at this position, and return its start. Not if coupled."""
        cdef int32_t op = order[position]
        cdef const Operation* option = &self.shop.options[op]
        cdef int64_t start
        if self.shop.has_alternatives:
            option = self.shop.option(op, order[self.shop.data.n_operations + op])
        if self.shop.data.is_plain:
            start = max(self.job_free[option.job], self.machine_free[option.machine])
            self.job_free[option.job] = self.machine_free[option.machine] = start + option.duration
            return start
        cdef Span span = self.trial(op, option, self.arrival(op))
        self.append(op, option.machine, span.end)
        return span.start
