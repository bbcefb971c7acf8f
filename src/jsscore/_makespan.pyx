"""The anneal for the makespan alone: insertions within the blocks of one critical path.

Moves are ranked by Balas and Vazacopoulos's estimate from heads and tails, which costs a few
operations each, and only the one taken is decoded.
"""
cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t

from jsscore._acceptance cimport rough_exponential
from jsscore._graph cimport Graph
from jsscore._random cimport below, draw
from jsscore._tabu cimport Tabu, forbids, new_tabu, remember
from jsscore._walk cimport Walk

cdef enum:
    REACH = 24  # the most operations that a move passes, or long blocks would cost their square
    TENURE = 3  # steps for which a move stands, plus up to
    TENURE_SPREAD = 4


cdef struct Link:
    # An operation of the critical path, with all that an estimate needs of it.
    int64_t head      # when its job predecessor ends
    int64_t duration
    int64_t tail      # the longest path from its job successor on
    int32_t op


@cython.final
@cython.internal
cdef class MakespanAnnealer:
    cdef Walk walk
    cdef Graph graph
    cdef Tabu tabu
    cdef int64_t* tail   # by node: the longest path from its start to the end
    cdef Link* path
    cdef int64_t record
    cdef double temperature
    # The choice among one step's moves:
    cdef double least
    cdef int32_t op, past, n_forbidden

    def __cinit__(self, task, double temperature):
        self.walk = Walk(task)
        self.graph = Graph(self.walk.shop)
        self.tabu = new_tabu(self.graph)
        self.tail = self.graph.arena.ticks(self.graph.none + 1 + self.graph.data.n_jobs)
        self.path = <Link*>self.graph.arena.take(self.graph.none, sizeof(Link))
        self.temperature = temperature

    cdef int run(self) except -1 nogil:
        cdef int32_t last = self.graph.none - 1
        self.graph.load(self.walk.best)
        self.record = self.graph.makespan + 1
        while True:
            self.walk.evaluations += 1
            self.walk.offer(self.graph.order, self.graph.totals)
            if self.graph.makespan < self.record:
                self.record = self.graph.makespan
                self.walk.keep(self.graph.order, self.graph.totals)
            self.update_tails(last)
            if not self.walk.goes_on(2 * self.graph.none) or not self.choose():
                return 0
            last = max(self.graph.position[self.op], self.graph.position[self.past])
            remember(&self.tabu, self.graph, self.op, self.past,
                     TENURE + below(&self.walk.random, TENURE_SPREAD))
            self.tabu.step += 1
            self.graph.move(self.op, self.past)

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
        """Walk back along a random critical path, and weigh the moves of each block."""
        cdef const int64_t* end = self.graph.end
        cdef int32_t op = self.last_operation(), index = self.graph.none, block_end = index - 1
        cdef int32_t in_job, on_machine
        self.least, self.op, self.n_forbidden = INFINITY, -1, 0
        while op < self.graph.none:
            index -= 1
            in_job, on_machine = self.graph.job_prev[op], self.graph.machine_prev[op]
            self.path[index] = Link(
                end[in_job], self.graph.duration[op], self.tail[self.graph.job_next[op]], op
            )
            if end[on_machine] > end[in_job] or (
                end[on_machine] == end[in_job] and on_machine < self.graph.none
                and draw(&self.walk.random) & 1
            ):
                op = on_machine
                continue
            if index < block_end:
                self.weigh_block(index, block_end)
            op, block_end = in_job, index - 1
        return self.op >= 0

    cdef int32_t last_operation(self) noexcept nogil:
        cdef int32_t job, chosen = 0, ties = 0
        for job in range(self.graph.data.n_jobs):
            if self.graph.completion[job] == self.graph.makespan:
                ties += 1
                if ties == 1 or below(&self.walk.random, ties) == 0:
                    chosen = job
        return self.graph.shop.first[chosen + 1] - 1

    cdef void weigh_block(self, int32_t first, int32_t last) noexcept nogil:
        """Only a move that changes which operation opens or closes a block can shorten the path."""
        cdef bint opens_late = self.graph.start(self.path[first].op) > 0
        cdef bint closes_early = last < self.graph.none - 1
        cdef int32_t inner
        if opens_late:
            for inner in range(first + 1, min(last, first + REACH) + 1):
                self.weigh_backward(first, inner)
                if inner > first + 1:
                    self.weigh_forward(first, inner)
        if closes_early:
            for inner in range(max(first + opens_late, last - REACH), last):
                self.weigh_forward(inner, last)
                if inner < last - 1:
                    self.weigh_backward(inner, last)

    cdef inline void weigh_forward(self, int32_t first, int32_t last) noexcept nogil:
        """Move the operation at `first` behind the one at `last`."""
        cdef const Link* path = self.path
        cdef int32_t index, op = path[first].op, past = path[last].op
        if self.may_lead(self.graph.job_next[op], past):
            return
        cdef int64_t time = self.graph.end[self.graph.machine_prev[op]], longest = 0
        cdef bint forbidden = False
        for index in range(first + 1, last + 1):
            time = max(time, path[index].head) + path[index].duration
            longest = max(longest, time + path[index].tail)
            forbidden |= forbids(&self.tabu, path[index].op, op)
        time = max(time, path[first].head) + path[first].duration
        time += max(path[first].tail, self.tail[self.graph.machine_next[past]])
        self.weigh(op, past, max(longest, time), forbidden)

    cdef inline void weigh_backward(self, int32_t first, int32_t last) noexcept nogil:
        """Move the operation at `last` ahead of the one at `first`."""
        cdef const Link* path = self.path
        cdef int32_t index, op = path[last].op, past = path[first].op
        if self.may_lead(past, self.graph.job_prev[op]):
            return
        cdef int64_t time = self.graph.end[self.graph.machine_prev[past]]
        time = max(time, path[last].head) + path[last].duration
        cdef int64_t longest = time + path[last].tail
        cdef bint forbidden = False
        for index in range(first, last):
            time = max(time, path[index].head) + path[index].duration
            longest = max(longest, time + path[index].tail)
            forbidden |= forbids(&self.tabu, op, path[index].op)
        time += self.tail[self.graph.machine_next[op]]
        self.weigh(op, past, max(longest, time), forbidden)

    cdef inline bint may_lead(self, int32_t source, int32_t target) noexcept nogil:
        """False only where no path can lead from `source` to `target`."""
        return (source == target) | (
            (self.graph.position[source] < self.graph.position[target])
            & (self.graph.end[source] <= self.graph.start(target))
            & (self.tail[source] - self.graph.duration[source] >= self.tail[target])
        )

    cdef inline void weigh(
        self, int32_t op, int32_t past, int64_t estimate, bint forbidden
    ) noexcept nogil:
        cdef double noisy
        if forbidden and estimate >= self.record:
            if self.least == INFINITY:  # then a random forbidden move has to do
                self.n_forbidden += 1
                if below(&self.walk.random, self.n_forbidden) == 0:
                    self.op, self.past = op, past
            return
        noisy = estimate - self.temperature * rough_exponential(&self.walk.random)
        if noisy < self.least:
            self.least, self.op, self.past = noisy, op, past


def anneal_makespan(task, double temperature):
    """Shorten the task's start. Ends early when no move can shorten the critical path."""
    cdef MakespanAnnealer annealer = MakespanAnnealer(task, temperature)
    with nogil:
        annealer.run()
    return annealer.walk.outcome()
