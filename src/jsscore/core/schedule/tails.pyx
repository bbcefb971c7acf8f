"""How late each operation of a schedule may start, if every job is to meet a deadline.

Without calendars, an operation's tail is the longest path from its start to the end, whatever the
deadline is. With them, it also counts the breaks that this path meets on its way back from the
deadline.
"""
cimport cython
from libc.stdint cimport INT64_MAX, int32_t, int64_t

from jsscore.core.schedule.graph cimport Graph
from jsscore.core.shop.calendar cimport Calendar, latest_start, next_break
from jsscore.core.shop.joint_calendar cimport Joint

LONGEST_HORIZON = INT64_MAX // 16  # so that sums of several heads and tails fit 63 bits


@cython.final
cdef class Tails:
    """Set `lead` and `deadline`, then `update`."""

    def __cinit__(self, Graph graph not None):
        if graph.shop.horizon > LONGEST_HORIZON:
            raise ValueError("the horizon is out of range")
        self.graph = graph
        self.tail = graph.arena.ticks(graph.n_nodes)
        self.lead = graph.arena.ticks(graph.data.n_jobs)

    cdef void update(self, int32_t last) noexcept nogil:
        """For the operations up to this position."""
        cdef int64_t* after_job = self.tail + self.graph.n_nodes - self.graph.data.n_jobs
        cdef int32_t job
        if last == self.graph.none - 1:
            for job in range(self.graph.data.n_jobs):
                after_job[job] = self.lead[job]
        if self.graph.data.is_plain:
            update_plain(self, last)
        elif self.graph.data.is_coupled:
            # Members of banks are chosen anew after a move, which can change any tail.
            update_coupled(self, self.graph.none - 1 if self.graph.shop.needs.has_banks else last)
        elif self.graph.data.hours:
            update_any(self, last, True)
        else:
            update_any(self, last, False)


cdef inline void update_plain(Tails self, int32_t last) noexcept nogil:
    cdef const int32_t* order = self.graph.order
    cdef const int32_t* job_next = self.graph.job_next
    cdef const int32_t* machine_next = self.graph.machine_next
    cdef const int64_t* duration = self.graph.duration
    cdef int64_t* tail = self.tail
    cdef Py_ssize_t position, op
    for position in reversed(range(last + 1)):
        op = order[position]
        tail[op] = max(tail[job_next[op]], tail[machine_next[op]]) + duration[op]


cdef inline void update_any(Tails self, int32_t last, bint calendars) noexcept nogil:
    cdef const int32_t* order = self.graph.order
    cdef const int32_t* job_next = self.graph.job_next
    cdef const int32_t* machine_next = self.graph.machine_next
    cdef const int64_t* duration = self.graph.duration
    cdef const int64_t* wait = self.graph.data.wait
    cdef const int64_t* setup = self.graph.setup
    cdef const Calendar* calendar
    cdef int64_t* tail = self.tail
    cdef int64_t own, deadline = self.deadline
    cdef Py_ssize_t position, op, after
    cdef bint assembly = self.graph.shop.has_assembly
    for position in reversed(range(last + 1)):
        op = order[position]
        after = machine_next[op]
        if assembly and job_next[op] > self.graph.none:
            await_uses(self, op)
        own = max(tail[job_next[op]] + wait[op], tail[after] + setup[after]) + duration[op]
        calendar = self.graph.shop.calendar[self.graph.machine(op)] if calendars else NULL
        if calendar and deadline - tail[after] > next_break(calendar, max(deadline - own, 0)).begin:
            own = deadline - latest_start(
                calendar,
                min(
                    self.latest_for_job(op),
                    latest_start(calendar, deadline - tail[after], setup[after], True),
                ),
                duration[op],
                calendar.pausing,
            )
        tail[op] = own


cdef inline void update_coupled(Tails self, int32_t last) noexcept nogil:
    """Of several calendars, the one that delays it most counts."""
    cdef Joint joint
    cdef int32_t position, op, index
    cdef int64_t end, start, own, duration
    for position in reversed(range(last + 1)):
        op = self.graph.order[position]
        if self.graph.shop.has_assembly and self.graph.job_next[op] > self.graph.none:
            await_uses(self, op)
        end, duration = self.latest_end(op), self.graph.duration[op]
        start = end - duration
        self.graph.shop.join(&joint, &self.graph.works[op])
        for index in range(joint.count):
            if joint.until[index] == duration:
                own = latest_start(joint.calendars[index], end, duration, joint.pausing)
                start = min(start, own)
        self.tail[op] = self.deadline - start


cdef inline void await_uses(Tails self, int32_t op) noexcept nogil:
    """A job's last operation must be done before the jobs that it is a part of can start."""
    cdef int32_t job = self.graph.data.operations[op].job
    cdef const int32_t* use = self.graph.shop.uses[job]
    cdef int64_t longest = self.lead[job]
    while use and use[0] >= 0:
        longest = max(longest, self.tail[self.graph.shop.first[use[0]]])
        use += 1
    self.tail[self.graph.job_next[op]] = longest
