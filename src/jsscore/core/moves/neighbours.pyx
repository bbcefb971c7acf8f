"""The moves that the vector pass scores: a critical operation goes to another place on any of its
machines.

A move is listed only where what lands ahead of the operation cannot depend on it, and its job
cannot depend on what lands behind. Then no cycle arises, and its new end follows from old times.
"""
from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint8_t, uint64_t

from jsscore.core.kernel.interface cimport FLOW, OPTIONS, SETUPS, Move, Objective, Operation
from jsscore.core.schedule.graph cimport Graph, Insertion, between
from jsscore.core.shop.calendar cimport place
from jsscore.core.support.random cimport below, seeded


cdef class Neighbours:
    def __cinit__(
        self, Graph graph not None, int32_t capacity, int32_t reach, int32_t far, uint64_t seed
    ):
        if not 0 < capacity <= 1 << 20 or reach < 1:
            raise ValueError("the capacity or the reach is out of range")
        self.graph, self.capacity, self.reach, self.far = graph, capacity, reach, far
        self.random = seeded(seed, 0)
        self.critical_by_job = <uint8_t*>graph.arena.take(graph.n_nodes, 1)
        self.critical_by_machine = <uint8_t*>graph.arena.take(graph.none + 1, 1)
        self.critical = graph.arena.indices(graph.none + 1)
        self.cursor = graph.arena.indices(graph.data.n_machines)
        self.insertions = <Insertion*>graph.arena.take(capacity, sizeof(Insertion))
        self.moves = <Move*>graph.arena.take(capacity, sizeof(Move))
        self.added_setup = graph.arena.ticks(capacity)
        self.regular = graph.data.objectives[0].is_regular and graph.data.objectives[1].is_regular
        forms = {graph.data.objectives[0].form, graph.data.objectives[1].form}
        self.all_critical = not self.regular or SETUPS in forms or OPTIONS in forms
        self.any_place = self.all_critical or graph.shop.old_places != NULL

    cdef void find_critical(self) noexcept nogil:
        """List the operations on a charged job's critical path, in one sweep from the end."""
        cdef const int32_t* order = self.graph.order
        cdef const int64_t* end = self.graph.end
        cdef const int64_t* done = self.graph.done
        cdef const int32_t* part
        cdef uint8_t* by_job = self.critical_by_job
        cdef uint8_t* by_machine = self.critical_by_machine
        cdef Py_ssize_t position, op, in_job, last, count = 0
        cdef uint8_t waits, critical
        self.mark_charged_jobs()
        for position in reversed(range(self.graph.none)):
            op = order[position]
            in_job, part = self.graph.job_prev[op], self.graph.data.parts[op]
            critical = by_job[op] | by_machine[self.graph.machine_next[op]] | self.all_critical
            waits = end[self.graph.machine_prev[op]] + self.graph.setup[op] > done[in_job]
            waits &= critical
            by_machine[op], by_job[in_job] = waits, critical ^ waits
            while part and part[0] >= 0:
                last = self.graph.shop.first[part[0] + 1] - 1
                by_job[last] |= by_job[in_job] & (done[last] == done[in_job])
                part += 1
            self.critical[count] = op
            count += critical | self.borders_a_change(op)
        self.n_critical = count

    cdef void list_moves(self, int32_t limit) noexcept nogil:
        """List up to `limit` moves for the earliest listed operations, which leave the list."""
        cdef int32_t op, turn, first, choice, n_options
        self.begin(limit)
        while self.n_critical > 0 and self.n_moves < self.limit:
            self.n_critical -= 1
            op = self.critical[self.n_critical]
            n_options = self.graph.shop.n_options(op)
            first = below(&self.random, n_options)  # the last ones may not fit the list
            for turn in range(first, first + n_options):
                choice = turn if turn < n_options else turn - n_options
                if choice == self.graph.choice[op]:
                    list_earlier(self, op)
                    list_later(self, op)
                else:
                    list_elsewhere(self, op, choice)

    cdef void list_landings(self, int32_t op, int32_t limit) noexcept nogil:
        """List at least one place for the first operation that a job has on its dummy machine."""
        cdef int32_t turn, choice, before, after, passed, n_options = self.graph.shop.n_options(op)
        cdef int32_t first = below(&self.random, n_options)
        cdef int32_t job = self.graph.data.operations[op].job
        cdef int64_t ready = self.graph.done[self.graph.job_prev[op]]
        cdef int64_t needed = self.graph.completion[job] if self.graph.shop.uses[job] else INT64_MAX
        cdef const Operation* option
        self.begin(limit)
        for turn in range(n_options):
            choice = (first + turn) % n_options
            option = self.graph.shop.option(op, choice)
            self.limit = self.n_moves + (limit - self.n_moves - 1) // (n_options - turn) + 1
            self.limit = min(self.limit, limit, self.capacity)
            before = self.graph.queue_last[option.machine]
            after = self.graph.none
            while before != self.graph.none and (
                self.graph.end[before] > ready or not is_ahead(self.graph, before, op, needed)
            ):
                before, after = self.graph.machine_prev[before], before
            passed = 0
            while self.n_moves < self.limit:
                consider(self, between(op, choice, before, after), self.graph.end[before], passed)
                if after == self.graph.none or not is_ahead(self.graph, after, op, needed):
                    break
                before, after = after, self.graph.machine_next[after]
                passed += 1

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


cdef inline bint is_charged(
    const Objective* objective, int32_t job, int64_t completion, int64_t current
) noexcept nogil:
    """Whether finishing this job sooner can lower a regular objective's `current` total."""
    cdef int64_t late = completion - objective.date[job]
    return late > 0 and (late == current or not objective.is_maximum)


cdef inline bint is_ahead(Graph graph, int32_t other, int32_t op, int64_t time) noexcept nogil:
    """True only if `other` cannot depend on `op`, whose dependants start no sooner than `time`."""
    return graph.start(other) < time or graph.position[other] < graph.position[op]


cdef inline bint may_follow(Neighbours self, int32_t other, int32_t op) noexcept nogil:
    """Whether `op` can be put ahead of `other`, and might gain from that."""
    cdef int32_t in_job = self.graph.job_prev[op]
    if other == self.graph.none:
        return False
    if self.graph.end[other] > self.graph.end[in_job]:
        return self.graph.shop.has_setups or self.any_place or (
            self.graph.end[other] > self.graph.done[in_job]
        )
    if self.graph.data.parts[op]:
        in_job = op
    return self.any_place and self.graph.position[other] > self.graph.position[in_job]


cdef inline void list_earlier(Neighbours self, int32_t op) noexcept nogil:
    cdef int32_t after = self.graph.machine_prev[op], before = self.graph.machine_prev[after]
    if may_follow(self, after, op):
        list_back_from(self, between(op, self.graph.choice[op], before, after))


cdef inline void list_elsewhere(Neighbours self, int32_t op, int32_t choice) noexcept nogil:
    """From the last operation on that machine that starts before this one ends."""
    cdef int32_t machine = self.graph.shop.option(op, choice).machine, none = self.graph.none
    cdef int32_t before = self.cursor[machine], after
    cdef int64_t end = self.graph.end[op]
    if before == none or self.graph.machine(before) != machine:
        before = self.graph.queue_last[machine]
    after = none if before == none else self.graph.machine_next[before]
    while after != none and self.graph.start(after) < end:
        before, after = after, self.graph.machine_next[after]
    while before != none and self.graph.start(before) >= end:
        before, after = self.graph.machine_prev[before], before
    self.cursor[machine] = after if before == none else before
    if after == none or self.graph.end[after] > self.graph.end[self.graph.job_prev[op]] or (
        self.graph.position[after] > self.graph.position[op]
    ):
        list_back_from(self, between(op, choice, before, after))


cdef inline void list_back_from(Neighbours self, Insertion move) noexcept nogil:
    cdef int32_t passed
    for passed in range(self.far):
        consider(self, move, self.graph.end[move.before], passed)
        if not may_follow(self, move.before, move.op):
            return
        move.before, move.after = self.graph.machine_prev[move.before], move.before


cdef inline void list_later(Neighbours self, int32_t op) noexcept nogil:
    """Behind operations whose jobs cannot depend on it, so that their new times follow too."""
    cdef int32_t passed, in_job, machine = self.graph.machine(op)
    cdef int32_t before = self.graph.machine_prev[op], other = self.graph.machine_next[op]
    cdef int64_t setup, free = self.graph.free_after(machine, before), end = self.graph.end[op]
    if not self.critical_by_machine[other] and not self.any_place:
        return
    for passed in range(self.far):
        if other == self.graph.none:
            return
        in_job = self.graph.job_prev[other]
        if in_job == op or (self.graph.start(in_job) >= end and (
            in_job < self.graph.none or self.graph.data.parts[other]
        )):
            return
        setup = self.graph.setup_between(machine, before, other)
        free = place(
            self.graph.shop.calendar[machine], free, setup,
            self.graph.done[in_job], self.graph.duration[other],
        ).end
        before, other = other, self.graph.machine_next[other]
        if passed:  # the swap is the other's move
            consider(self, between(op, self.graph.choice[op], before, other), free, passed)


cdef inline void consider(
    Neighbours self, Insertion move, int64_t free, int32_t passed
) noexcept nogil:
    """List a short move. A longer one must join its family, fill a gap, or be lucky."""
    cdef const Operation* option = self.graph.shop.option(move.op, move.choice)
    cdef const int32_t* family = self.graph.shop.family
    cdef int32_t op = move.op, machine = option.machine, count = self.n_moves
    cdef int64_t ready = self.graph.done[self.graph.job_prev[op]]
    free = max(free, self.graph.data.free[machine])
    if count == self.limit or not (
        passed < self.reach
        or (family[move.before] == family[op]) != (family[move.after] == family[op])
        or max(free, ready) + option.duration <= self.graph.start(move.after)
        or below(&self.random, passed) == 0
    ):
        return
    cdef Move* listed = &self.moves[count]
    cdef int64_t own = self.describe(move, machine)
    listed.end = place(self.graph.shop.calendar[machine], free, own, ready, option.duration).end
    self.span = max(self.span, listed.end, listed.at_landing, listed.at_gap)
    self.n_moves += 1
