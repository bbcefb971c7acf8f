cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore.core.kernel.interface cimport Work, held
from jsscore.core.schedule.graph cimport Graph


@cython.final
cdef class Tails:
    cdef Graph graph
    cdef int64_t deadline
    cdef int64_t* lead  # by job: how long before the deadline it must be complete
    cdef int64_t* tail  # by node: how long before the deadline it must start

    cdef void update(self, int32_t last) noexcept nogil

    cdef inline int64_t latest_for_job(self, int32_t op) noexcept nogil:
        """The latest end that lets its job meet the deadline."""
        return self.deadline - self.tail[self.graph.job_next[op]] - self.graph.lag[op]

    cdef inline int64_t latest_end(self, int32_t op) noexcept nogil:
        """In a coupled shop, for all that follows it to meet the deadline."""
        cdef const Work* work = &self.graph.works[op]
        cdef int32_t need, after = self.graph.machine_next[op]
        cdef int64_t unheld, longest = self.tail[after] + self.graph.setup[after]
        for need in range(work.n_needs):
            after = self.graph.holder[self.graph.slot_next[self.graph.slot(op, need)]]
            unheld = work.duration - held(work, need)
            longest = max(longest, self.tail[after] + self.graph.setup[after] - unheld)
        return min(self.latest_for_job(op), self.deadline - longest)

    cdef inline bint may_lead(self, int32_t source, int32_t target) noexcept nogil:
        """False only where no path can lead from `source` to `target`."""
        if self.graph.data.overlap:  # then a path only keeps both starts and ends from falling
            return (self.graph.position[source] <= self.graph.position[target]) & (
                self.graph.end[source] <= self.graph.end[target]
            ) & (self.graph.start(source) <= self.graph.start(target))
        return (source == target) | (
            (self.graph.position[source] < self.graph.position[target])
            & (self.graph.end[source] <= self.graph.start(target))
            & (self.tail[source] - self.graph.duration[source] >= self.tail[target])
        )

    cdef inline bint job_may_lead_to(self, int32_t op, int32_t target) noexcept nogil:
        """The same for a path that leaves `op` through its job."""
        cdef int32_t follower = self.graph.job_next[op]
        if follower < self.graph.none:
            return self.may_lead(follower, target)
        cdef const int32_t* use = self.graph.shop.uses[self.graph.data.operations[op].job]
        while use and use[0] >= 0:
            if self.may_lead(self.graph.shop.first[use[0]], target):
                return True
            use += 1
        return False

    cdef inline bint may_lead_to_job(self, int32_t source, int32_t op) noexcept nogil:
        """The same for a path that reaches `op` through its job."""
        cdef const int32_t* part = self.graph.data.parts[op]
        while part and part[0] >= 0:
            if self.may_lead(source, self.graph.shop.first[part[0] + 1] - 1):
                return True
            part += 1
        return self.may_lead(source, self.graph.job_prev[op])
