"""Moves on a critical path through machines and resources.

Besides the moves within blocks, an operation may go to another place in the order, with any option
and resources. That lands it in its machine's queue and in those of its resources at once. Each
place is estimated by the longest path through the operation, from the heads and tails that the
others would have without it, much as Mastrolilli and Gambardella (2000) do for machines alone.

A bank of several resources has no queue, since its members are chosen anew in each decode.
"""
cimport cython
from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint64_t
from libc.string cimport memcpy

from jsscore.core.anneals.acceptance cimport NOISE_A_STEP, noise_for_step
from jsscore.core.kernel.interface cimport MAX_NEEDS, Need, Work, held
from jsscore.core.moves.critical_moves cimport CriticalMoves, Link
from jsscore.core.schedule.graph cimport Gap, Graph, Insertion
from jsscore.core.schedule.tails cimport Tails
from jsscore.core.shop.calendar cimport Calendar, working_time
from jsscore.core.shop.joint_calendar cimport Joint, reached, unbroken_start
from jsscore.core.shop.staffing cimport has_choice, staff_at_random, substitute, take_over
from jsscore.core.support.random cimport below, draw

cdef enum:
    MOST_WEIGHED = 20     # operations of the path in one step
    MOST_SUBSTITUTES = 8  # resources that are tried for one need


@cython.final
cdef class CriticalRelocations(CriticalMoves):
    def __cinit__(self, Tails tails, *_):
        cdef Graph graph = tails.graph
        cdef int32_t n_queues = graph.data.n_machines + graph.data.n_resources
        self.advance = graph.arena.ticks(graph.n_nodes)
        self.relief = graph.arena.ticks(graph.n_nodes)
        self.first_gap = <Gap*>graph.arena.take(n_queues, sizeof(Gap))
        self.stamps = graph.arena.ticks(n_queues)
        self.holder_cursor = graph.arena.indices(graph.data.n_resources)

    cdef int32_t trace(self, int32_t op) noexcept nogil:
        """A resource may hold an operation up, which also opens a block."""
        cdef int32_t cause, place = 0, n_blocks = 0
        cdef uint64_t ties = draw(&self.random)
        while op < self.graph.none:
            cause = self.graph.cause(op, ties >> (place & 63) & 1)
            self.path[place].op, self.opener[n_blocks] = op, place
            n_blocks += cause != self.graph.machine_prev[op] or cause == self.graph.none
            op, place = cause, place + 1
        return n_blocks

    cdef void heed_resources(self, int32_t first, int32_t last, int64_t excess) noexcept nogil:
        cdef int32_t place
        for place in range(last, first + 1):
            bound_by_resources(self, &self.path[place], excess)

    cdef void weigh_operations(self, int32_t count) noexcept nogil:
        """A random stretch of the path, since each operation can have very many moves."""
        cdef int32_t turn, op, place = below(&self.random, count), weighed = 0
        memcpy(
            self.holder_cursor, self.graph.last_slot, self.graph.data.n_resources * sizeof(int32_t)
        )
        for turn in range(count):
            op = self.path[(place + turn) % count].op
            if self.graph.works[op].n_needs or self.graph.shop.n_options(op) > 1:
                weigh_operation(self, op)
                weighed += 1
            if weighed >= MOST_WEIGHED and self.move.op >= 0:
                return


cdef inline void bound_by_resources(
    CriticalRelocations self, Link* link, int64_t excess
) noexcept nogil:
    """What its resources do on other machines bounds it as its job does."""
    cdef int32_t need, slot, other, op = link.op, machine = self.graph.machine(op)
    cdef const Calendar* calendar = self.graph.shop.calendar[machine]
    cdef int64_t bound, end = working_time(calendar, self.graph.end[op])
    for need in range(self.graph.works[op].n_needs):
        slot = self.graph.slot_prev[self.graph.slot(op, need)]
        if slot != self.graph.no_slot and self.graph.machine(self.graph.holder[slot]) != machine:
            bound = working_time(calendar, self.graph.released[slot])
            link.sooner = min(link.sooner, end - link.duration - bound)
        slot = self.graph.slot(op, need)
        other = self.graph.holder[self.graph.slot_next[slot]]
        if other != self.graph.none and self.graph.machine(other) != machine:
            bound = working_time(calendar, self.tails.deadline - self.tails.tail[other])
            bound -= working_time(calendar, self.graph.released[slot])
            link.later = min(link.later, bound + excess)


cdef inline void weigh_operation(CriticalRelocations self, int32_t op) noexcept nogil:
    cdef const Work* present = &self.graph.works[op]
    cdef const float* noise = noise_for_step(&self.noise, &self.random)
    cdef int32_t resources[MAX_NEEDS]
    cdef int32_t position, choice, first_option = self.graph.shop.first_option[op]
    cdef int64_t added
    cdef Work work
    take_out(self, op)
    for choice in range(self.graph.shop.n_options(op)):
        added = self.graph.shop.option(op, choice).duration - present.duration
        if self.ready + present.duration + added - self.latest - self.excess + (
            self.work_weight * added - noise[choice & (NOISE_A_STEP - 1)]
        ) >= self.least:
            continue
        work = self.graph.shop.work(op, choice, resources)
        if choice == self.graph.choice[op]:
            memcpy(resources, present.resources, present.n_needs * sizeof(int32_t))
        else:
            take_over(self.graph.shop, &work, first_option + choice, present)
        weigh_resources(self, &work, choice, noise[choice & (NOISE_A_STEP - 1)])
    for position in range(self.low + 1, self.high):
        self.advance[self.graph.order[position]] = self.relief[self.graph.order[position]] = 0


cdef inline void weigh_resources(
    CriticalRelocations self, Work* work, int32_t choice, float noise
) noexcept nogil:
    """These, each that differs from them in one need, and with several needs a random draw."""
    cdef const Need* own
    cdef int32_t need, turn, first, usual
    weigh_places(self, work, choice, noise, choice == self.graph.choice[work.op])
    for need in range(work.n_needs):
        own, usual = &work.needs[need], work.resources[need]
        if own.n_banks == 1:
            continue
        first = below(&self.random, own.n_listed)
        for turn in range(min(own.n_listed, MOST_SUBSTITUTES)):
            if substitute(self.graph.shop, work, need, own.listed[(first + turn) % own.n_listed]):
                noise = noise_for_step(&self.noise, &self.random)[0]
                weigh_places(self, work, choice, noise, False)
                work.resources[need] = usual
    if work.n_needs > 1 and has_choice(work) and staff_at_random(
        self.graph.shop, work, &self.random
    ):
        weigh_places(self, work, choice, noise, False)


cdef inline void take_out(CriticalRelocations self, int32_t op) noexcept nogil:
    """Work out what the operations around this one would gain if it were gone."""
    cdef int32_t other, position, own = self.graph.position[op]
    cdef int32_t farthest = 4 * self.graph.data.n_machines
    self.op, self.stamp = op, self.stamp + 1
    self.low = max(self.graph.last_in_job_before(op), own - farthest)
    self.high = min(self.graph.first_in_job_after(op), own + farthest)
    self.ready = self.graph.done[self.graph.job_prev[op]]
    self.latest = self.tails.latest_for_job(op)
    self.excess = self.graph.end[op] - self.tails.latest_end(op)
    for position in range(own + 1, self.high):
        other = self.graph.order[position]
        self.advance[other] = advance_of(self, other)
    for position in reversed(range(self.low + 1, own)):
        other = self.graph.order[position]
        self.relief[other] = relief_of(self, other)


cdef inline int64_t advance_of(CriticalRelocations self, int32_t op) noexcept nogil:
    cdef int32_t slot, before = self.graph.job_prev[op], need
    cdef int64_t setup = self.graph.setup[op], old = self.graph.done[before] - setup
    cdef int64_t new = old - self.advance[before]
    before = self.graph.machine_prev[op]
    old = max(old, self.graph.end[before])
    before = self.graph.machine_prev[before] if before == self.op else before
    new = max(new, self.graph.end[before] - self.advance[before])
    for need in range(self.graph.works[op].n_needs):
        slot = self.graph.slot_prev[self.graph.slot(op, need)]
        old = max(old, self.graph.released[slot])
        slot = self.graph.slot_prev[slot] if self.graph.holder[slot] == self.op else slot
        new = max(new, self.graph.released[slot] - self.advance[self.graph.holder[slot]])
    return old - new


cdef inline int64_t relief_of(CriticalRelocations self, int32_t op) noexcept nogil:
    cdef const int64_t* tail = self.tails.tail
    cdef int32_t slot, need, after = self.graph.job_next[op]
    cdef int64_t unheld, old = tail[after] + self.graph.lag[op], new = old - self.relief[after]
    after = self.graph.machine_next[op]
    old = max(old, tail[after] + self.graph.setup[after])
    after = self.graph.machine_next[after] if after == self.op else after
    new = max(new, tail[after] + self.graph.setup[after] - self.relief[after])
    for need in range(self.graph.works[op].n_needs):
        slot = self.graph.slot_next[self.graph.slot(op, need)]
        after, unheld = self.graph.holder[slot], self.graph.duration[op]
        unheld -= held(&self.graph.works[op], need)
        old = max(old, tail[after] + self.graph.setup[after] - unheld)
        after = self.graph.holder[self.graph.slot_next[slot]] if after == self.op else after
        new = max(new, tail[after] + self.graph.setup[after] - self.relief[after] - unheld)
    return old - new


cdef inline Gap first_on_machine(CriticalRelocations self, int32_t machine) noexcept nogil:
    if self.stamps[machine] != self.stamp:
        self.stamps[machine] = self.stamp
        self.first_gap[machine] = self.graph.gap_at(machine, self.low + 1, self.op, self.cursor)
    return self.first_gap[machine]


cdef inline Gap first_with_resource(CriticalRelocations self, int32_t resource) noexcept nogil:
    """A gap between two slots."""
    cdef int32_t queue = self.graph.data.n_machines + resource, none = self.graph.no_slot
    cdef int32_t before = self.holder_cursor[resource], after = none
    if self.graph.data.banks[resource].size > 1:
        return Gap(none, none)
    if self.stamps[queue] != self.stamp:
        while before != none and position_of(self, self.graph.slot_next[before]) <= self.low:
            before = self.graph.slot_next[before]
        after = self.graph.slot_next[before] if before != none else none
        while before != none and position_of(self, before) > self.low:
            before, after = self.graph.slot_prev[before], before
        self.holder_cursor[resource] = after if before == none else before
        self.stamps[queue], self.first_gap[queue] = self.stamp, Gap(before, skipped(self, after))
    return self.first_gap[queue]


cdef inline int32_t position_of(CriticalRelocations self, int32_t slot) noexcept nogil:
    return self.graph.position[self.graph.holder[slot]]


cdef inline int32_t skipped(CriticalRelocations self, int32_t slot) noexcept nogil:
    """This slot, or the next if it is the moving operation's."""
    return self.graph.slot_next[slot] if self.graph.holder[slot] == self.op else slot


cdef inline int64_t end_from(const Joint* joint, int64_t time, int64_t duration) noexcept nogil:
    if joint.count and joint.pausing:
        return reached(joint, time, duration)
    return (unbroken_start(joint, time, INT64_MAX) if joint.count else time) + duration


cdef inline void weigh_places(
    CriticalRelocations self, const Work* work, int32_t choice, float noise, bint is_present
) noexcept nogil:
    """Go through all its queues together, in the order of the schedule."""
    cdef const int64_t* tail = self.tails.tail
    cdef Gap gaps[MAX_NEEDS]
    cdef Gap gap = first_on_machine(self, work.machine)
    cdef Joint joint
    cdef int32_t need, other, op = work.op, own = self.graph.position[op]
    cdef int32_t last, first = self.low + 1  # the places that lie in the present gaps
    cdef int64_t free, end, latest, change, setup = 0, deadline = self.tails.deadline
    cdef double noisy, bias = self.work_weight * (work.duration - self.graph.duration[op]) - noise
    self.graph.shop.join(&joint, work)
    for need in range(work.n_needs):
        gaps[need] = first_with_resource(self, work.resources[need])
    while True:
        free = self.graph.free_after(work.machine, gap.before) - self.advance[gap.before]
        latest = deadline - tail[gap.after] + self.relief[gap.after]
        last = min(self.graph.position[gap.after], self.high)
        if self.graph.shop.has_setups:
            setup = self.graph.setup_between(work.machine, gap.before, op)
            latest -= self.graph.setup_between(work.machine, op, gap.after)
        for need in range(work.n_needs):
            other = self.graph.holder[gaps[need].before]
            free = max(free, self.graph.released[gaps[need].before] - self.advance[other])
            other = self.graph.holder[gaps[need].after]
            end = deadline - tail[other] + self.relief[other] - self.graph.setup[other]
            latest = min(latest, end + work.duration - held(work, need))
            last = min(last, self.graph.position[other])
        end = end_from(&joint, max(self.ready, free + setup), work.duration)
        if end - setup - self.latest - self.excess + bias >= self.least:
            return  # later places only end later
        change = end - min(latest, self.latest) - self.excess
        noisy = change + bias
        if noisy < self.least and not (is_present and first <= own < last):
            other = first if first > own else min(last, own)  # the nearest of these places
            if self.admit(
                Insertion(op, choice, gap.before, gap.after, other - (other > own), work.resources),
                change, noisy,
            ):
                memcpy(self.chosen, work.resources, work.n_needs * sizeof(int32_t))
                self.move.resources = self.chosen
        if last == self.high:
            return
        other, first = self.graph.order[last], last + 1
        if gap.after == other:
            gap = self.graph.gap_past(other, 1, op)
        for need in range(work.n_needs):
            if self.graph.holder[gaps[need].after] == other:
                gaps[need].before = gaps[need].after
                gaps[need].after = skipped(self, self.graph.slot_next[gaps[need].after])
