"""The anneal for the makespan alone: insertions within the blocks of one critical path, and of its
operations on their other machines (Mastrolilli and Gambardella, 2000). Not for a timed shop.

A job with an earlier due date counts as that much longer, so it serves the greatest lateness too.
Moves are ranked by Balas and Vazacopoulos's estimate from heads and tails, which costs a few
operations each, and only the one taken is decoded.
"""
cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint64_t
from libc.string cimport memcpy

from jsscore.core.anneals.acceptance cimport NOISE_A_STEP, Noise, fill, noise_for_step
from jsscore.core.anneals.chain cimport Chain
from jsscore.core.kernel.interface cimport Operation
from jsscore.core.moves.tabu cimport Tabu, forbids_move, new_tabu, remember
from jsscore.core.schedule.graph cimport Graph, Insertion
from jsscore.core.support.clamp cimport clamped
from jsscore.core.support.random cimport below, draw


cdef struct Link:
    # An operation of the critical path. Seen from the end, `sooner` and `later` change places.
    int32_t op
    int64_t duration
    int64_t sooner  # by how much its job would let it start sooner
    int64_t later   # and end later, without lengthening the path


@cython.final
@cython.internal
cdef class CriticalPathAnnealer:
    cdef Chain chain
    cdef Graph graph
    cdef Tabu tabu
    cdef int64_t* tail   # by node: the longest path from its start to the end
    cdef int64_t* lead   # by job: how much earlier than the last it is due; a part of `tail`
    cdef Link* path      # from its last operation to its first
    cdef int32_t* opener  # by block: the place of its first operation on the path
    cdef int32_t* cursor  # by machine: going back along the path, its last operation to end by then
    cdef int64_t length  # of the critical path
    cdef int64_t record
    cdef const int64_t* due
    cdef double free_delay
    cdef double firmness
    cdef double work_weight  # of the work that a change of machine adds
    cdef int32_t reach   # the most operations that a move passes
    cdef Noise noise
    # The choice among one step's moves:
    cdef double least
    cdef Insertion move
    cdef int32_t n_forbidden

    def __cinit__(self, task, parameters, double temperature, bint side, double free_delay):
        self.reach, self.work_weight = parameters.reach, parameters.work_weight
        if not 0 < self.reach < NOISE_A_STEP // 2:
            raise ValueError("the reach is out of range")
        self.chain = Chain(task)
        self.graph = Graph(self.chain.shop)
        if self.graph.data.is_timed:
            raise ValueError("heads and tails know no set-ups, waits, assembly or calendars")
        self.tabu = new_tabu(self.graph, parameters)
        self.cursor = self.graph.arena.indices(self.graph.data.n_machines)
        self.tail = self.graph.arena.ticks(self.graph.n_nodes)
        self.lead = self.tail + self.graph.n_nodes - self.graph.data.n_jobs
        self.path = <Link*>self.graph.arena.take(self.graph.none, sizeof(Link))
        self.opener = self.graph.arena.indices(self.graph.none + 1)
        fill(&self.noise, &self.chain.random, temperature)
        self.due = self.graph.data.objectives[side].date
        self.free_delay, self.firmness = free_delay, parameters.firmness

    cdef int run(self) except -1 nogil:
        cdef int32_t last = self.graph.none - 1
        self.graph.load(self.chain.best)
        self.set_leads()
        self.record = INT64_MAX
        while True:
            self.chain.evaluations += self.chain.quota > 0
            self.chain.offer(self.graph.order, self.graph.totals)
            self.measure()
            if self.length < self.record:
                self.record = self.length
                self.chain.keep(self.graph.order, self.graph.totals)
            self.update_tails(last)
            if not self.chain.goes_on(2 * self.graph.none) or not self.choose():
                return 0
            last = max(self.graph.position[self.move.op], self.graph.target(&self.move))
            remember(&self.tabu, self.graph, &self.move, &self.chain.random)
            self.graph.insert(&self.move)

    cdef void set_leads(self) noexcept nogil:
        """Tighter dates keep the jobs which end early from paying for the last ones."""
        cdef int32_t job, n_jobs = self.graph.data.n_jobs
        cdef const int64_t* completion = self.graph.completion
        cdef int64_t horizon = self.graph.shop.horizon, first = self.due[0], last = self.due[0]
        cdef int64_t latest = completion[0] - self.due[0]
        cdef double ahead
        for job in range(n_jobs):
            first, last = min(first, self.due[job]), max(last, self.due[job])
            latest = max(latest, completion[job] - self.due[job])
        # A job that is due a whole horizon after another is never the latest.
        last = first + min(last - first, horizon)
        for job in range(n_jobs):
            ahead = <double>latest - (completion[job] - self.due[job]) - self.free_delay
            ahead = clamped(self.firmness * ahead, 0, horizon)
            self.lead[job] = max(0, min(last - self.due[job] + <int64_t>ahead, horizon))

    cdef inline void measure(self) noexcept nogil:
        cdef int32_t job
        cdef int64_t length = 0
        for job in range(self.graph.data.n_jobs):
            length = max(length, self.graph.completion[job] + self.lead[job])
        self.length = length

    cdef void update_tails(self, int32_t last) noexcept nogil:
        cdef const int32_t* order = self.graph.order
        cdef const int32_t* job_next = self.graph.job_next
        cdef const int32_t* machine_next = self.graph.machine_next
        cdef const int64_t* duration = self.graph.duration
        cdef int64_t* tail = self.tail
        cdef Py_ssize_t position, op
        for position in reversed(range(last + 1)):
            op = order[position]
            tail[op] = max(tail[job_next[op]], tail[machine_next[op]]) + duration[op]

    cdef bint choose(self) noexcept nogil:
        """Only a move that changes which operation opens or closes a block can shorten the path."""
        cdef int32_t block, size, first, last = 0, n_blocks = self.trace_path()
        cdef int64_t before, after
        cdef bint opens_late
        self.least, self.move.op, self.n_forbidden = INFINITY, -1, 0
        for block in range(n_blocks):
            first = self.opener[block]
            if first > last:
                size = first + 1 - last
                before, after = self.idle_before(first), self.idle_after(last)
                opens_late = self.graph.start(self.path[first].op) > 0
                if opens_late:
                    self.weigh_end(self.path + first, -1, size, before, after)
                if self.tail[self.graph.job_next[self.path[last].op]] > 0:
                    before *= not opens_late
                    self.weigh_end(self.path + last, 1, size - opens_late, after, before)
            last = first + 1
        if self.graph.shop.is_general:
            memcpy(self.cursor, self.graph.queue_last, self.graph.data.n_machines * sizeof(int32_t))
            for first in range(last):
                if self.graph.shop.n_options(self.path[first].op) > 1:
                    self.weigh_machines(self.path[first].op)
        return self.move.op >= 0

    cdef int32_t trace_path(self) noexcept nogil:
        """Go back along a random critical path. Returns the number of its blocks."""
        cdef const int64_t* end = self.graph.end
        cdef const int32_t* job_prev = self.graph.job_prev
        cdef const int32_t* machine_prev = self.graph.machine_prev
        cdef int32_t in_job, on_machine, op = self.last_operation(), none = self.graph.none
        cdef int32_t place = 0, n_blocks = 0
        cdef int64_t duration, tie, length = self.length
        cdef uint64_t ties = draw(&self.chain.random)
        cdef bint waits
        while op < none:
            in_job, on_machine, duration = job_prev[op], machine_prev[op], self.graph.duration[op]
            self.path[place] = Link(
                op, duration, end[op] - duration - end[in_job],
                length - end[op] - self.tail[self.graph.job_next[op]],
            )
            # Without a branch, which would often be mispredicted.
            tie = ties >> (place & 63) & (on_machine < none)
            waits = end[on_machine] + tie > end[in_job]
            self.opener[n_blocks] = place
            n_blocks += not waits
            op, place = in_job ^ ((in_job ^ on_machine) & -<int32_t>waits), place + 1
        return n_blocks

    cdef inline int64_t idle_before(self, int32_t place) noexcept nogil:
        cdef int32_t op = self.path[place].op
        return self.graph.start(op) - self.graph.end[self.graph.machine_prev[op]]

    cdef inline int64_t idle_after(self, int32_t place) noexcept nogil:
        cdef int32_t op = self.path[place].op
        return self.length - self.graph.end[op] - self.tail[self.graph.machine_next[op]]

    cdef int32_t last_operation(self) noexcept nogil:
        cdef int32_t job, chosen = 0, ties = 0
        for job in range(self.graph.data.n_jobs):
            if self.graph.completion[job] + self.lead[job] == self.length:
                ties += 1
                if ties == 1 or below(&self.chain.random, ties) == 0:
                    chosen = job
        return self.graph.shop.first[chosen + 1] - 1

    cdef inline void weigh_end(
        self, const Link* outer, Py_ssize_t step, int32_t size, int64_t outside, int64_t beyond
    ) noexcept nogil:
        """Put one of a block's operations ahead of its `outer` one, or that one behind it.

        The words are for the opening end. The machine has time to spare `outside` that, and
        `beyond` the other.
        """
        cdef const float* noise = noise_for_step(&self.noise, &self.chain.random)
        cdef const Link* inner = outer
        cdef int32_t index
        cdef int64_t sooner, later, spare, delay, work = outer.duration
        cdef int64_t outer_later = outer.later if step < 0 else outer.sooner
        cdef int64_t least_later = outer_later  # among those that are passed
        # Were the outer one gone: how far those advance, and the change in their longest path.
        cdef int64_t advance = work + outside, change = -self.length
        for index in range(1, min(size, self.reach + 1)):
            inner += step
            sooner = inner.sooner if step < 0 else inner.later
            later = inner.later if step < 0 else inner.sooner
            spare = beyond if index == size - 1 else 0
            advance = min(advance, sooner)
            change = max(change, -advance - later)
            sooner = min(sooner, work + outside)
            delay = max(work + inner.duration - sooner, 0)
            self.weigh(
                inner.op, outer.op, noise[2 * index],
                max(-sooner - later, delay - min(least_later, inner.duration + spare)),
            )
            work += inner.duration
            least_later = min(least_later, later)
            if index > 1:  # the swap has been weighed
                delay = max(work - advance, 0)
                self.weigh(
                    outer.op, inner.op, noise[2 * index + 1],
                    max(change, delay - min(outer_later, work - outer.duration + spare)),
                )

    cdef inline void weigh(
        self, int32_t op, int32_t past, double noise, int64_t change
    ) noexcept nogil:
        if change - noise < self.least:
            self.consider(op, past, change, change - noise)

    cdef void consider(self, int32_t op, int32_t past, int64_t change, double noisy) noexcept nogil:
        if not self.may_close_a_cycle(op, past):
            self.admit(self.graph.passing(op, past), change, noisy)

    cdef inline void weigh_machines(self, int32_t op) noexcept nogil:
        """Only a place from where its job is ready until where its job is as urgent can be best."""
        cdef const float* noise = noise_for_step(&self.noise, &self.chain.random)
        cdef const int64_t* end = self.graph.end
        cdef const int64_t* tail = self.tail
        cdef const Operation* option
        cdef int32_t choice, before, after, count = 0, none = self.graph.none
        cdef int32_t in_job = self.graph.job_prev[op], follower = self.graph.job_next[op]
        cdef int64_t change, ready = end[in_job], rest = tail[follower]
        cdef double noisy
        for choice in range(self.graph.shop.n_options(op)):
            if choice == self.graph.choice[op]:
                continue
            option = self.graph.shop.option(op, choice)
            before = self.cursor[option.machine]
            while before != none and end[before] > ready:
                before = self.graph.machine_prev[before]
            self.cursor[option.machine] = before
            after = self.graph.machine_next[before]
            if before == none:
                after = self.graph.queue_first[option.machine]
            while True:
                change = max(end[before], ready) - self.length + max(tail[after], rest)
                change += option.duration
                noisy = change + self.work_weight * (option.duration - self.graph.duration[op])
                noisy -= noise[count & (NOISE_A_STEP - 1)]
                count += 1
                if noisy < self.least and not (
                    (before != none and self.may_lead(follower, before))
                    or self.may_lead(after, in_job)
                ):
                    self.admit(Insertion(op, choice, before, after), change, noisy)
                if tail[after] <= rest:
                    break
                before, after = after, self.graph.machine_next[after]

    cdef inline void admit(self, Insertion move, int64_t change, double noisy) noexcept nogil:
        if change < self.record - self.length or not forbids_move(&self.tabu, self.graph, &move):
            self.least, self.move = noisy, move
        elif self.least == INFINITY:  # then a random forbidden move has to do
            self.n_forbidden += 1
            if below(&self.chain.random, self.n_forbidden) == 0:
                self.move = move

    cdef inline bint may_close_a_cycle(self, int32_t op, int32_t past) noexcept nogil:
        if self.graph.position[op] < self.graph.position[past]:
            return self.may_lead(self.graph.job_next[op], past)
        return self.may_lead(past, self.graph.job_prev[op])

    cdef inline bint may_lead(self, int32_t source, int32_t target) noexcept nogil:
        """False only where no path can lead from `source` to `target`."""
        return (source == target) | (
            (self.graph.position[source] < self.graph.position[target])
            & (self.graph.end[source] <= self.graph.start(target))
            & (self.tail[source] - self.graph.duration[source] >= self.tail[target])
        )


def anneal_critical_path(task, parameters, double temperature, bint side, double free_delay):
    """Lower the greatest lateness against one objective's dates; equal ones give the makespan.

    A job may be held up by `free_delay` before that counts. Ends early when no move can shorten the
    critical path.
    """
    cdef CriticalPathAnnealer annealer = CriticalPathAnnealer(
        task, parameters, temperature, side, free_delay
    )
    with nogil:
        annealer.run()
    return annealer.chain.outcome()
