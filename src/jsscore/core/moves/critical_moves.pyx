"""Chooses a move on one critical path: an insertion within one of its blocks, or of one of its
operations on another machine (Mastrolilli and Gambardella, 2000).

Moves are ranked by Balas and Vazacopoulos's estimate from heads and tails, which costs a few
operations each. A block lies on one machine, so its times are counted in that machine's working
time, where breaks take no room. The estimate says how far the shifted operations would overrun
their latest ends, less how far the block overruns now.
"""
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memcpy

from jsscore.core.anneals.acceptance cimport NOISE_A_STEP, fill, noise_for_step
from jsscore.core.kernel.interface cimport Operation
from jsscore.core.moves.tabu cimport new_tabu
from jsscore.core.schedule.graph cimport Graph, between
from jsscore.core.schedule.tails cimport Tails
from jsscore.core.shop.calendar cimport Calendar, working_time
from jsscore.core.support.random cimport below, draw, seeded, uniform

cdef enum:
    REACH = NOISE_A_STEP // 2 - 1  # the most operations that a move passes


cdef class CriticalMoves:
    def __cinit__(self, Tails tails not None, parameters, double temperature, uint64_t seed):
        cdef Graph graph = tails.graph
        self.graph, self.tails, self.random = graph, tails, seeded(seed, 0)
        self.tabu, self.work_weight = new_tabu(graph, parameters), parameters.work_weight
        self.cursor = graph.arena.indices(graph.data.n_machines)
        self.path = <Link*>graph.arena.take(graph.none, sizeof(Link))
        self.opener = graph.arena.indices(graph.none + 1)
        fill(&self.noise, &self.random, temperature)

    cdef bint choose(self, int64_t length, int64_t record) noexcept nogil:
        """Set `move` to the one of least noisy estimate. False if there is none."""
        cdef int32_t n_blocks
        self.length, self.to_record = length, record - length
        self.least, self.move.op, self.n_forbidden = INFINITY, -1, 0
        n_blocks = self.trace(last_operation(self))
        weigh_blocks(self, n_blocks, False)
        self.weigh_operations(self.opener[n_blocks - 1] + 1)
        # With set-ups, a move that gains nothing now can still prepare one that does.
        if self.move.op < 0 and self.graph.shop.has_setups:
            weigh_blocks(self, n_blocks, True)
        return self.move.op >= 0

    cdef int32_t trace(self, int32_t op) noexcept nogil:
        """Go back along a random critical path from there. Returns the number of its blocks."""
        return trace_path(self, op)

    cdef void heed_resources(self, int32_t first, int32_t last, int64_t excess) noexcept nogil:
        """Tighten the links of a block by its resources, of which there are none here."""

    cdef void weigh_operations(self, int32_t count) noexcept nogil:
        """The moves that take one of the path's operations out of its block."""
        cdef int32_t place
        if self.graph.shop.has_alternatives:
            memcpy(self.cursor, self.graph.queue_last, self.graph.data.n_machines * sizeof(int32_t))
            for place in range(count):
                if self.graph.shop.n_options(self.path[place].op) > 1:
                    weigh_machines(self, self.path[place].op)


cdef inline int32_t trace_path(CriticalMoves self, int32_t op) noexcept nogil:
    cdef const int64_t* end = self.graph.end
    cdef const int64_t* done = self.graph.done
    cdef const int64_t* setup = self.graph.setup
    cdef const int32_t* job_prev = self.graph.job_prev
    cdef const int32_t* machine_prev = self.graph.machine_prev
    cdef int32_t in_job, on_machine, none = self.graph.none
    cdef int32_t place = 0, n_blocks = 0
    cdef int64_t tie
    cdef uint64_t ties = draw(&self.random)
    cdef bint queued, assembly = self.graph.shop.has_assembly
    while op < none:
        in_job, on_machine = job_prev[op], machine_prev[op]
        if assembly and self.graph.data.parts[op]:
            in_job = self.graph.last_in_job(op)
        self.path[place].op = op
        # It is `queued` if its machine holds it up. A branch would often be mispredicted.
        tie = ties >> (place & 63) & 1
        queued = (end[on_machine] + setup[op] + tie > done[in_job]) & (on_machine < none)
        self.opener[n_blocks] = place
        n_blocks += not queued
        op, place = in_job ^ ((in_job ^ on_machine) & -<int32_t>queued), place + 1
    return n_blocks


cdef inline int32_t last_operation(CriticalMoves self) noexcept nogil:
    cdef int32_t job, chosen = 0, ties = 0
    for job in range(self.graph.data.n_jobs):
        if self.graph.completion[job] + self.tails.lead[job] == self.length:
            ties += 1
            if ties == 1 or below(&self.random, ties) == 0:
                chosen = job
    return self.graph.shop.first[chosen + 1] - 1


cdef inline int64_t overrun(CriticalMoves self, int32_t op) noexcept nogil:
    """By how much of its machine's working time it starts too late for the deadline."""
    cdef const Calendar* calendar = self.graph.shop.calendar[self.graph.machine(op)]
    return working_time(calendar, self.graph.start(op)) - working_time(
        calendar, self.tails.deadline - self.tails.tail[op]
    )


cdef inline void weigh_blocks(CriticalMoves self, int32_t n_blocks, bint stuck) noexcept nogil:
    cdef int32_t block, last = 0
    for block in range(n_blocks):
        if self.opener[block] > last:
            weigh_block(self, self.opener[block], last, stuck)
        last = self.opener[block] + 1


cdef inline void weigh_block(
    CriticalMoves self, int32_t first, int32_t last, bint stuck
) noexcept nogil:
    """Without set-ups, only a move that changes which operation opens or closes the block can
    shorten the path, and not even that at the very beginning or end of the schedule.

    The path is stored backwards, so `first` is greater than `last`. If the search is `stuck`, no
    move promised a gain, and now any will do.
    """
    cdef int32_t opening = self.path[first].op, closing = self.path[last].op
    cdef int32_t machine = self.graph.machine(opening), after = self.graph.machine_next[closing]
    cdef const Calendar* calendar = self.graph.shop.calendar[machine]
    cdef int64_t end, excess = overrun(self, opening)
    cdef int32_t place, size = first + 1 - last
    cdef Link* link
    cdef bint any_change
    for place in range(last, first + 1):
        link = &self.path[place]
        end = working_time(calendar, self.graph.end[link.op])
        link.duration = self.graph.duration[link.op]
        link.sooner = end - link.duration - working_time(
            calendar, self.graph.done[self.graph.job_prev[link.op]]
        )
        link.later = working_time(calendar, self.tails.latest_for_job(link.op)) + excess - end
    if self.graph.shop.needs.n_slots:
        self.heed_resources(first, last, excess)
    cdef int64_t start = working_time(calendar, self.graph.start(opening))
    start -= self.graph.setup[opening]
    cdef int64_t idle_before = start - working_time(
        calendar, self.graph.free_after(machine, self.graph.machine_prev[opening])
    )
    cdef int64_t idle_after = (
        working_time(calendar, self.tails.deadline - self.tails.tail[after]) + excess
        - self.graph.setup[after] - working_time(calendar, self.graph.end[closing])
    )
    cdef bint opens_late = start > working_time(calendar, self.graph.data.free[machine])
    cdef bint closes_early = self.tails.latest_for_job(closing) < self.tails.deadline
    if not self.graph.shop.has_setups:  # then no set-ups are looked up, and any change will do
        if opens_late:
            weigh_end(self, self.path + first, -1, size, idle_before, idle_after, False, True)
        if closes_early:
            idle_before *= not opens_late
            weigh_end(
                self, self.path + last, 1, size - opens_late, idle_after, idle_before, False, True
            )
        return
    # With set-ups, a move inside the block can gain too. So each place in turn counts as its end.
    for place in range(size - 1):
        any_change = stuck or place == 0 and opens_late
        if any_change or may_save_setup(self, self.path[first - place].op):
            weigh_end(
                self, self.path + first - place, -1, size - place, idle_before * (place == 0),
                idle_after, True, any_change,
            )
        any_change = stuck or place == 0 and closes_early
        if any_change or may_save_setup(
            self, self.graph.machine_next[self.path[last + place].op]
        ):
            weigh_end(
                self, self.path + last + place, 1, size - place, idle_after * (place == 0),
                idle_before, True, any_change,
            )


cdef inline bint may_save_setup(CriticalMoves self, int32_t op) noexcept nogil:
    """A block has too many moves to weigh them all, so longer set-ups get more of the turns."""
    cdef int64_t setup = self.graph.setup[op]
    return setup > 0 and uniform(&self.random) * (setup + self.graph.duration[op]) < 2 * setup


cdef inline void weigh_end(
    CriticalMoves self, const Link* outer, Py_ssize_t step, int32_t size, int64_t outside,
    int64_t beyond, bint setups, bint any_change,
) noexcept nogil:
    """Put one of `size` operations of a block ahead of the `outer` one, or that one behind it.

    The words are for a `step` of -1, which goes forward in time. The machine has time to spare
    `outside` these operations, and `beyond` the other end of them. Unless `any_change` will do,
    a move must promise a gain.
    """
    cdef const float* noise = noise_for_step(&self.noise, &self.random)
    cdef const int32_t* inwards = self.graph.machine_next if step < 0 else self.graph.machine_prev
    cdef const int32_t* outwards = self.graph.machine_prev if step < 0 else self.graph.machine_next
    cdef const Link* inner = outer
    cdef int32_t index, machine = self.graph.machine(outer.op)
    cdef int32_t ahead = outwards[outer.op], behind = 0
    cdef int64_t sooner, later, spare, delay, change, work = outer.duration
    cdef int64_t gap = 0        # the present set-up after the inner one
    cdef int64_t to_front = 0   # the inner one's set-up, if it goes first
    cdef int64_t swapped = 0    # the outer one's set-up, if it follows the inner one
    cdef int64_t closed_up = 0  # the change in set-ups where the inner one leaves
    cdef int64_t to_back = 0    # the set-up after the outer one, if it goes behind
    cdef int64_t outer_later = outer.later if step < 0 else outer.sooner
    cdef int64_t least_later = outer_later  # among those that are passed
    # Were the outer one gone: how far those advance, and the change in their longest path.
    cdef int64_t advance = work + outside, passed_change = -self.length
    if setups:
        outside += arc_setup(self, machine, step, ahead, outer.op)
        gap = arc_setup(self, machine, step, outer.op, outer[step].op)
        advance = work + outside + gap - arc_setup(self, machine, step, ahead, outer[step].op)
    for index in range(1, min(size, REACH + 1)):
        inner += step
        sooner = inner.sooner if step < 0 else inner.later
        later = inner.later if step < 0 else inner.sooner
        spare = beyond if index == size - 1 else 0
        advance = min(advance, sooner)
        passed_change = max(passed_change, -advance - later)
        if setups:
            behind = inwards[inner.op]
            work += gap
            to_front = arc_setup(self, machine, step, ahead, inner.op)
            swapped = arc_setup(self, machine, step, inner.op, outer.op)
            closed_up = arc_setup(self, machine, step, inner[-step].op, behind) - gap
            to_back = arc_setup(self, machine, step, outer.op, behind)
            gap = arc_setup(self, machine, step, inner.op, behind)
            spare += gap
        sooner = min(sooner, work + outside - to_front)
        delay = work + inner.duration + swapped - sooner
        change = max(
            -sooner - later,
            (delay if setups else max(delay, 0))
            - min(least_later, inner.duration + spare - closed_up),
        )
        if change - noise[2 * index] < self.least and (any_change or change < 0):
            consider(self, inner.op, outer.op, change, change - noise[2 * index])
        work += inner.duration
        least_later = min(least_later, later)
        if index > 1:  # the swap has been weighed
            delay = max(work + swapped - advance, 0)
            change = max(
                passed_change, delay - min(outer_later, work - outer.duration + spare - to_back)
            )
            if change - noise[2 * index + 1] < self.least and (any_change or change < 0):
                consider(self, outer.op, inner.op, change, change - noise[2 * index + 1])


cdef inline int64_t arc_setup(
    CriticalMoves self, int32_t machine, Py_ssize_t step, int32_t outer, int32_t inner
) noexcept nogil:
    if step < 0:
        return self.graph.setup_between(machine, outer, inner)
    return self.graph.setup_between(machine, inner, outer)


cdef void consider(
    CriticalMoves self, int32_t op, int32_t past, int64_t change, double noisy
) noexcept nogil:
    cdef bint may_close_a_cycle
    if self.graph.position[op] < self.graph.position[past]:
        may_close_a_cycle = self.tails.job_may_lead_to(op, past)
    else:
        may_close_a_cycle = self.tails.may_lead_to_job(past, op)
    if not may_close_a_cycle:
        self.admit(self.graph.passing(op, past), change, noisy)


cdef inline void weigh_machines(CriticalMoves self, int32_t op) noexcept nogil:
    """Only places between its job's ready time and its job's latest end can be best."""
    cdef const float* noise = noise_for_step(&self.noise, &self.random)
    cdef const int64_t* end = self.graph.end
    cdef const int64_t* tail = self.tails.tail
    cdef const Operation* option
    cdef const Calendar* calendar
    cdef int32_t choice, before, after, count = 0, none = self.graph.none
    cdef int64_t change, start, stop, excess = overrun(self, op), deadline = self.tails.deadline
    cdef int64_t ready = self.graph.done[self.graph.job_prev[op]]
    cdef int64_t latest = self.tails.latest_for_job(op)
    cdef double noisy
    for choice in range(self.graph.shop.n_options(op)):
        if choice == self.graph.choice[op]:
            continue
        option = self.graph.shop.option(op, choice)
        calendar = self.graph.shop.calendar[option.machine]
        before = self.cursor[option.machine]
        while before != none and end[before] > ready:
            before = self.graph.machine_prev[before]
        self.cursor[option.machine] = before
        after = self.graph.machine_next[before]
        if before == none:
            after = self.graph.queue_first[option.machine]
        while True:
            start, stop = end[before], deadline - tail[after]
            if self.graph.data.is_plain:
                change = max(start, ready) - min(stop, latest)
            else:
                start = working_time(calendar, self.graph.free_after(option.machine, before))
                start += self.graph.setup_between(option.machine, before, op)
                stop = working_time(calendar, stop)
                stop -= self.graph.setup_between(option.machine, op, after)
                change = max(start, working_time(calendar, ready))
                change -= min(stop, working_time(calendar, latest))
            change += option.duration - excess
            noisy = change + self.work_weight * (option.duration - self.graph.duration[op])
            noisy -= noise[count & (NOISE_A_STEP - 1)]
            count += 1
            if noisy < self.least and not (
                (before != none and self.tails.job_may_lead_to(op, before))
                or self.tails.may_lead_to_job(after, op)
            ):
                self.admit(between(op, choice, before, after), change, noisy)
            if deadline - tail[after] >= latest:
                break
            before, after = after, self.graph.machine_next[after]
