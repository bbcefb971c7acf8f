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
from jsscore.core.support.random cimport below, draw


cdef struct Piece:
    # Operations in a row on one machine, and the longest paths through them by where they lead.
    # Unsigned, since a move that closes a cycle counts some work three times.
    uint64_t through   # from the machine to the machine: their work
    uint64_t entering  # from one of their jobs to the machine
    uint64_t leaving   # from the machine to one of their jobs, and on to the end
    uint64_t crossing  # from a job to a job


cdef inline Piece join(Piece left, Piece right) noexcept nogil:
    return Piece(
        left.through + right.through,
        max(left.entering + right.through, right.entering),
        max(left.leaving, left.through + right.leaving),
        max(left.crossing, right.crossing, left.entering + right.leaving),
    )


cdef inline int64_t longest(uint64_t head, Piece piece, uint64_t tail) noexcept nogil:
    """`head` and `tail` are those of the piece's neighbours on its machine."""
    return <int64_t>max(
        max(head + piece.through, piece.entering) + tail, head + piece.leaving, piece.crossing
    )


@cython.final
@cython.internal
cdef class CriticalPathAnnealer:
    cdef Chain chain
    cdef Graph graph
    cdef Tabu tabu
    cdef int64_t* tail   # by node: the longest path from its start to the end
    cdef int64_t* lead   # by job: how much earlier than the last it is due; a part of `tail`
    cdef int32_t* block  # the operations of one block, from its last to its first
    cdef int32_t* cursor  # by machine: going back along the path, its last operation to end by then
    cdef int64_t length  # of the critical path
    cdef int64_t record
    cdef double temperature
    cdef double work_weight  # of the work that a change of machine adds
    cdef int32_t reach   # the most operations that a move passes
    cdef Noise noise
    # The choice among one step's moves:
    cdef double least
    cdef Insertion move
    cdef int32_t n_forbidden

    def __cinit__(self, task, parameters, double temperature, due):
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
        self.block = self.graph.arena.indices(self.graph.none)
        self.temperature = temperature
        fill(&self.noise, &self.chain.random)
        horizon = self.chain.shop.horizon
        # A job that is due a whole horizon after another is never the latest.
        last = min(max(due), min(due) + horizon)
        for job in range(self.graph.data.n_jobs):
            self.lead[job] = max(0, min(int(last - due[job]), horizon))

    cdef int run(self) except -1 nogil:
        cdef int32_t last = self.graph.none - 1
        self.graph.load(self.chain.best)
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
        """Go back along a random critical path, and weigh the moves of each block."""
        cdef const int64_t* end = self.graph.end
        cdef int32_t in_job, on_machine, op = self.last_operation(), size = 0
        cdef bint flexible = self.graph.shop.is_general
        self.least, self.move.op, self.n_forbidden = INFINITY, -1, 0
        if flexible:
            memcpy(self.cursor, self.graph.queue_last, self.graph.data.n_machines * sizeof(int32_t))
        while op < self.graph.none:
            in_job, on_machine = self.graph.job_prev[op], self.graph.machine_prev[op]
            if flexible and self.graph.shop.n_options(op) > 1:
                self.weigh_machines(op)
            self.block[size] = op
            size += 1
            if end[on_machine] > end[in_job] or (
                end[on_machine] == end[in_job] and on_machine < self.graph.none
                and draw(&self.chain.random) & 1
            ):
                op = on_machine
                continue
            if size > 1:
                self.weigh_block(size)
            op, size = in_job, 0
        return self.move.op >= 0

    cdef int32_t last_operation(self) noexcept nogil:
        cdef int32_t job, chosen = 0, ties = 0
        for job in range(self.graph.data.n_jobs):
            if self.graph.completion[job] + self.lead[job] == self.length:
                ties += 1
                if ties == 1 or below(&self.chain.random, ties) == 0:
                    chosen = job
        return self.graph.shop.first[chosen + 1] - 1

    cdef void weigh_block(self, int32_t size) noexcept nogil:
        """Only a move that changes which operation opens or closes a block can shorten the path."""
        cdef bint opens_late = self.graph.start(self.block[size - 1]) > 0
        if opens_late:
            self.weigh_opening(size)
        if self.tail[self.graph.job_next[self.block[0]]] > 0:
            self.weigh_closing(size - opens_late)

    cdef inline void weigh_opening(self, int32_t size) noexcept nogil:
        """Put an operation ahead of the block's first, or the first behind it."""
        cdef const float* noise = noise_for_step(&self.noise, &self.chain.random)
        cdef int32_t index, op, first = self.block[size - 1]
        cdef int64_t tail, head = self.graph.end[self.graph.machine_prev[first]]
        cdef Piece own, moved, passed = Piece(0, 0, 0, 0), opener = self.piece(first)
        for index in range(1, min(size, self.reach + 1)):
            op = self.block[size - 1 - index]
            own, tail = self.piece(op), self.tail[self.graph.machine_next[op]]
            moved = join(own, join(opener, passed))
            self.weigh(op, first, longest(head, moved, tail), noise[index])
            passed = join(passed, own)
            if index > 1:
                moved = join(passed, opener)
                self.weigh(first, op, longest(head, moved, tail), noise[self.reach + index])

    cdef inline void weigh_closing(self, int32_t size) noexcept nogil:
        """Put an operation behind the block's last, or the last ahead of it."""
        cdef const float* noise = noise_for_step(&self.noise, &self.chain.random)
        cdef int32_t index, op, last = self.block[0]
        cdef int64_t head, tail = self.tail[self.graph.machine_next[last]]
        cdef Piece own, moved, passed = Piece(0, 0, 0, 0), closer = self.piece(last)
        for index in range(1, min(size, self.reach + 1)):
            op = self.block[index]
            own, head = self.piece(op), self.graph.end[self.graph.machine_prev[op]]
            moved = join(join(passed, closer), own)
            self.weigh(op, last, longest(head, moved, tail), noise[index])
            passed = join(own, passed)
            if index > 1:
                moved = join(closer, passed)
                self.weigh(last, op, longest(head, moved, tail), noise[self.reach + index])

    cdef inline Piece piece(self, int32_t op) noexcept nogil:
        cdef uint64_t work = self.graph.duration[op], tail = self.tail[self.graph.job_next[op]]
        cdef uint64_t end = self.graph.end[self.graph.job_prev[op]] + work
        return Piece(work, end, work + tail, end + tail)

    cdef inline void weigh(
        self, int32_t op, int32_t past, int64_t estimate, double noise
    ) noexcept nogil:
        cdef double noisy = estimate - self.temperature * noise
        if noisy < self.least and not self.may_close_a_cycle(op, past):
            self.admit(self.graph.passing(op, past), estimate, noisy)

    cdef inline void weigh_machines(self, int32_t op) noexcept nogil:
        """Only a place from where its job is ready until where its job is as urgent can be best."""
        cdef const float* noise = noise_for_step(&self.noise, &self.chain.random)
        cdef const int64_t* end = self.graph.end
        cdef const int64_t* tail = self.tail
        cdef const Operation* option
        cdef int32_t choice, before, after, count = 0, none = self.graph.none
        cdef int32_t in_job = self.graph.job_prev[op], follower = self.graph.job_next[op]
        cdef int64_t estimate, ready = end[in_job], rest = tail[follower]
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
                estimate = max(end[before], ready) + option.duration + max(tail[after], rest)
                noisy = estimate + self.work_weight * (option.duration - self.graph.duration[op])
                noisy -= self.temperature * noise[count & (NOISE_A_STEP - 1)]
                count += 1
                if noisy < self.least and not (
                    (before != none and self.may_lead(follower, before))
                    or self.may_lead(after, in_job)
                ):
                    self.admit(Insertion(op, choice, before, after), estimate, noisy)
                if tail[after] <= rest:
                    break
                before, after = after, self.graph.machine_next[after]

    cdef inline void admit(self, Insertion move, int64_t estimate, double noisy) noexcept nogil:
        if estimate < self.record or not forbids_move(&self.tabu, self.graph, &move):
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


def anneal_critical_path(task, parameters, double temperature, due):
    """Lower the greatest lateness against `due`, a date by job; equal dates give the makespan.

    Ends early when no move can shorten the critical path.
    """
    cdef CriticalPathAnnealer annealer = CriticalPathAnnealer(task, parameters, temperature, due)
    with nogil:
        annealer.run()
    return annealer.chain.outcome()
