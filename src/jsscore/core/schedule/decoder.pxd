cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore.core.kernel.interface cimport Operation
from jsscore.core.shop.calendar cimport Span, place
from jsscore.core.shop.setups cimport setup_time
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.memory cimport Arena


@cython.final
cdef class Decoder:
    cdef Shop shop
    cdef Arena arena
    cdef int64_t* job_free      # after its wait, and so finally its completion
    cdef int64_t* machine_free
    cdef int32_t* last_family   # by machine
    cdef int64_t total_setup

    cdef void reset(self) noexcept nogil
    cdef void follow_all(self, const int32_t* order, int64_t* starts) noexcept nogil
    cdef void measure(self, int64_t* totals) noexcept nogil

    cdef inline int64_t setup(self, int32_t op, int32_t machine) noexcept nogil:
        return setup_time(
            &self.shop.setups, machine, self.last_family[machine], self.shop.family[op]
        )

    cdef inline void await_parts(self, int32_t op) noexcept nogil:
        cdef int32_t job = self.shop.data.operations[op].job
        cdef const int32_t* part = self.shop.data.parts[op]
        while part and part[0] >= 0:
            self.job_free[job] = max(self.job_free[job], self.job_free[part[0]])
            part += 1

    cdef inline Span trial(self, int32_t op, const Operation* option) noexcept nogil:
        """Where it would go, after `await_parts`."""
        return place(
            self.shop.calendar[option.machine], self.machine_free[option.machine],
            self.setup(op, option.machine), self.job_free[option.job], option.duration,
        )

    cdef inline void append(self, int32_t op, const Operation* option, int64_t end) noexcept nogil:
        self.total_setup += self.setup(op, option.machine)
        self.last_family[option.machine] = self.shop.family[op]
        self.machine_free[option.machine] = end
        self.job_free[option.job] = end + self.shop.data.wait[op]

    cdef inline int64_t follow(self, const int32_t* order, int32_t position) noexcept nogil:
        """Append what the order has at this position, and return its start."""
        cdef int32_t op = order[position]
        cdef const Operation* option = &self.shop.options[op]
        cdef int64_t start
        if self.shop.has_alternatives:
            option = self.shop.option(op, order[self.shop.data.n_operations + op])
        if self.shop.data.is_plain:
            start = max(self.job_free[option.job], self.machine_free[option.machine])
            self.job_free[option.job] = self.machine_free[option.machine] = start + option.duration
            return start
        self.await_parts(op)
        cdef Span span = self.trial(op, option)
        self.append(op, option, span.end)
        return span.start
