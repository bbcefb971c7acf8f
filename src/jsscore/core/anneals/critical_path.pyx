"""The anneal for the makespan alone, by moves on one critical path. Only the one taken is decoded.

A job with an earlier due date counts as that much longer, so it serves the greatest lateness too.
"""
cimport cython
from libc.stdint cimport INT64_MAX, int32_t, int64_t

from jsscore.core.anneals.chain cimport Chain
from jsscore.core.moves.critical_moves cimport CriticalMoves
from jsscore.core.moves.critical_relocations cimport CriticalRelocations
from jsscore.core.moves.tabu cimport remember
from jsscore.core.schedule.graph cimport Graph, Insertion
from jsscore.core.schedule.tails cimport Tails
from jsscore.core.support.clamp cimport clamped
from jsscore.core.support.random cimport draw


@cython.final
@cython.internal
cdef class CriticalPathAnnealer:
    cdef Chain chain
    cdef Graph graph
    cdef Tails tails
    cdef CriticalMoves moves
    cdef const int64_t* due
    cdef double free_delay

    def __cinit__(self, task, parameters, double temperature, bint side, double free_delay):
        self.chain = Chain(task)
        self.graph = Graph(self.chain.shop)
        self.tails = Tails(self.graph)
        kind = CriticalRelocations if self.graph.data.is_coupled else CriticalMoves
        self.moves = kind(self.tails, parameters, temperature, draw(&self.chain.random))
        self.due = self.graph.data.objectives[side].date
        self.free_delay = free_delay

    cdef int run(self) except -1 nogil:
        cdef int32_t last = self.graph.none - 1  # position whose tail may have changed
        cdef int64_t length, record = INT64_MAX
        cdef const Insertion* move = &self.moves.move
        self.graph.load(self.chain.best)
        self.set_leads()
        while True:
            self.chain.evaluations += self.chain.quota > 0
            self.chain.offer(self.graph.order, self.graph.totals)
            length = self.length()
            if length < record:
                record = length
                self.chain.keep(self.graph.order, self.graph.totals)
                # With calendars, every tail depends on the deadline.
                self.tails.deadline, last = record - 1, self.graph.none - 1
            self.tails.update(last)
            if self.graph.data.is_coupled:
                self.graph.sort_by_start()
            if not (self.chain.goes_on(2 * self.graph.none) and self.moves.choose(length, record)):
                return 0
            last = max(self.graph.position[move.op], self.graph.target(move))
            remember(&self.moves.tabu, self.graph, move, &self.chain.random)
            self.graph.insert(move)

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
            ahead = clamped(ahead, 0, horizon)
            self.tails.lead[job] = max(0, min(last - self.due[job] + <int64_t>ahead, horizon))

    cdef inline int64_t length(self) noexcept nogil:
        """Of the critical path."""
        cdef int32_t job
        cdef int64_t length = 0
        for job in range(self.graph.data.n_jobs):
            length = max(length, self.graph.completion[job] + self.tails.lead[job])
        return length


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
