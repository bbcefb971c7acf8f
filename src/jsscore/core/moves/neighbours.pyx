"""The moves that the vector pass scores in the textbook shop: swaps and short insertions on
critical paths."""
from libc.stdint cimport int32_t, int64_t, uint8_t

from jsscore.core.kernel.interface cimport FLOW, Move, Objective
from jsscore.core.schedule.graph cimport Graph, Insertion


cdef inline bint is_charged(
    const Objective* objective, int32_t job, int64_t completion, int64_t current
) noexcept nogil:
    """Whether finishing this job sooner can lower a regular objective's `current` total."""
    cdef int64_t late = completion - objective.date[job]
    return late > 0 and (late == current or not objective.is_maximum)


cdef class Neighbours:
    def __cinit__(self, Graph graph not None, int32_t capacity, parameters):
        cdef int32_t reach = parameters.reach
        if not (0 < capacity <= 1 << 20 and 0 < reach <= 1 << 10):
            raise ValueError("the capacity or the reach is out of range")
        self.graph, self.capacity, self.reach = graph, capacity, reach
        self.regular = graph.data.objectives[0].is_regular and graph.data.objectives[1].is_regular
        self.critical_by_job = <uint8_t*>graph.arena.take(graph.n_nodes, 1)
        self.critical_by_machine = <uint8_t*>graph.arena.take(graph.none + 1, 1)
        self.waiting = graph.arena.indices(graph.none + 1)
        self.moves = <Move*>graph.arena.take(capacity + 2 * reach, sizeof(Move))
        self.insertions = <Insertion*>graph.arena.take(capacity + 2 * reach, sizeof(Insertion))

    cdef void find_waiting(self) noexcept nogil:
        """List the operations that wait for their machine on a charged job's critical path.

        One sweep from the end follows all the paths at once.
        """
        cdef const int32_t* order = self.graph.order
        cdef const int32_t* job_prev = self.graph.job_prev
        cdef const int32_t* machine_prev = self.graph.machine_prev
        cdef const int32_t* machine_next = self.graph.machine_next
        cdef const int64_t* end = self.graph.end
        cdef uint8_t* by_job = self.critical_by_job
        cdef uint8_t* by_machine = self.critical_by_machine
        cdef int32_t* waiting = self.waiting
        cdef Py_ssize_t position, op, in_job, count = 0
        cdef uint8_t waits, critical
        if not self.regular:
            # Earliness falls when a job is delayed, which critical swaps do not aim at.
            for position in reversed(range(self.graph.none)):
                waiting[count] = order[position]
                count += can_pass(self, order[position])
            self.n_waiting = count
            return
        self.mark_charged_jobs()
        for position in reversed(range(self.graph.none)):
            op = order[position]
            in_job = job_prev[op]
            critical = by_job[op] | by_machine[machine_next[op]]
            waits = critical & (end[machine_prev[op]] > end[in_job])
            by_machine[op], by_job[in_job] = waits, critical ^ waits
            waiting[count] = op
            count += waits
        self.n_waiting = count

    cdef void mark_charged_jobs(self) noexcept nogil:
        cdef const Objective* objectives = &self.graph.data.objectives[0]
        cdef const int64_t* completion = self.graph.completion
        cdef const int32_t* first = self.graph.shop.first
        cdef int32_t job
        cdef bint all_charged = objectives[0].form == FLOW or objectives[1].form == FLOW
        for job in range(self.graph.data.n_jobs):
            self.critical_by_job[first[job + 1] - 1] = (
                all_charged
                or is_charged(&objectives[0], job, completion[job], self.graph.totals[0])
                or is_charged(&objectives[1], job, completion[job], self.graph.totals[1])
            )

    cdef void list_moves(self, int32_t limit) noexcept nogil:
        """List up to `limit` moves for the earliest waiting operations, which leave the list."""
        cdef const int32_t* job_prev = self.graph.job_prev
        cdef const int32_t* machine_prev = self.graph.machine_prev
        cdef const int64_t* end = self.graph.end
        cdef int32_t op, past, before, passed
        cdef int64_t ready, duration
        self.n_moves = 0
        limit = min(limit, self.capacity)
        while self.n_waiting > 0 and self.n_moves < limit:
            self.n_waiting -= 1
            op = self.waiting[self.n_waiting]
            ready, duration, past = end[job_prev[op]], self.graph.duration[op], machine_prev[op]
            # It may have ceased to wait since it was listed.
            if end[past] <= ready and (self.regular or not can_pass(self, op)):
                continue
            for passed in range(self.reach):
                before = machine_prev[past]
                add(self, op, before, past, max(ready, end[before]) + duration)
                if passed:
                    add_delay(self, past, op)
                past = before
                # It must end strictly later, so that no path leads from it to `op`'s job.
                if end[past] <= ready:
                    break
        self.n_moves = min(self.n_moves, limit)


cdef inline void add(
    Neighbours self, int32_t op, int32_t before, int32_t after, int64_t end
) noexcept nogil:
    self.insertions[self.n_moves] = Insertion(op, 0, before, after)
    self.moves[self.n_moves] = Move(end, self.graph.position[op], self.graph.position[after])
    self.n_moves += 1


cdef inline bint can_pass(Neighbours self, int32_t op) noexcept nogil:
    """Whether it can go ahead of its machine predecessor."""
    cdef int32_t before = self.graph.machine_prev[op], ready = self.graph.job_prev[op]
    if before == self.graph.none or before == ready:
        return False
    # A cycle would need a path from `before`, through its job, to `ready`.
    cdef int32_t follower = self.graph.job_next[before]
    return (self.graph.position[ready] < self.graph.position[follower]
            or self.graph.end[ready] < self.graph.end[follower])


cdef inline void add_delay(Neighbours self, int32_t op, int32_t past) noexcept nogil:
    """Put `op` behind `past`, if all in between were ready before it ended.

    Their jobs then cannot depend on the move, so their new times follow from old ones.
    """
    cdef const int64_t* end = self.graph.end
    cdef int32_t other = op
    cdef int64_t ready, time = end[self.graph.machine_prev[op]]
    while other != past:
        other = self.graph.machine_next[other]
        ready = end[self.graph.job_prev[other]]
        if ready >= end[op]:
            return
        time = max(time, ready) + self.graph.duration[other]
    time = max(time, end[self.graph.job_prev[op]]) + self.graph.duration[op]
    add(self, op, past, self.graph.machine_next[past], time)
