"""The anneal that moves whole jobs, by ruin and recreate.

A step takes a few jobs out: any, or those that follow each other on a machine, such as a run of one
family. It puts their operations back one by one, each where the vector pass finds it cheapest.
"""
cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy

from jsscore.core.anneals.acceptance cimport rough_exponential
from jsscore.core.anneals.chain cimport Chain
from jsscore.core.kernel.interface cimport CHANGES, MAX_LANES
from jsscore.core.moves.neighbours cimport Neighbours
from jsscore.core.moves.relocations cimport neighbours_in
from jsscore.core.moves.scoring cimport Scorer
from jsscore.core.schedule.graph cimport Graph
from jsscore.core.shop.scalarisation cimport Scalarisation, cost, to_scalarisation
from jsscore.core.shop.shop cimport MAX_LIFTED
from jsscore.core.support.random cimport below, draw


@cython.final
@cython.internal
cdef class ReinsertionAnnealer:
    cdef Chain chain
    cdef Graph graph
    cdef Neighbours neighbours
    cdef Scorer scorer
    cdef Scalarisation scalarisation
    cdef double temperature
    cdef int32_t most_jobs
    cdef int32_t* order  # of the present schedule
    cdef int32_t* ruined
    cdef int32_t lifted[MAX_LIFTED]  # the first operation that each job has out
    cdef int32_t n_lifted
    cdef int32_t n_out  # operations

    def __cinit__(self, task, parameters, scalarisation, double temperature, int simd):
        self.most_jobs, self.chain = parameters.most_jobs, Chain(task)
        if not 0 < self.most_jobs <= MAX_LIFTED:
            raise ValueError("the number of jobs to take out is out of range")
        self.graph = Graph(self.chain.shop, lifting=True)
        self.neighbours = neighbours_in(
            self.graph, MAX_LANES, parameters.reach, 0, draw(&self.chain.random)
        )
        self.scorer = Scorer(self.neighbours, simd)
        self.scalarisation, self.temperature = to_scalarisation(scalarisation), temperature
        self.order = self.chain.arena.indices(self.chain.shop.order_size)
        self.ruined = self.chain.arena.indices(self.chain.shop.order_size)

    cdef int run(self) except -1 nogil:
        cdef size_t size = self.chain.shop.order_size * sizeof(int32_t)
        cdef double temperature, value, limit, current, record
        self.graph.load(self.chain.best)
        memcpy(self.order, self.graph.order, size)
        self.chain.keep(self.order, self.graph.totals)
        current = record = self.present_cost()
        while self.chain.goes_on(16 * <int64_t>self.graph.none):
            temperature = self.temperature * (1 - <double>self.chain.evaluations / self.chain.quota)
            limit = current + temperature * rough_exponential(&self.chain.random)
            memcpy(self.ruined, self.order, size)
            self.ruin()
            if self.graph.data.is_coupled:
                self.put_off_lifted()
            self.graph.load(self.ruined)
            self.chain.evaluations += 1
            if not self.recreate(limit):
                continue
            if self.graph.data.is_coupled:
                self.graph.sort_by_start()
                self.graph.rechoose_members()
            self.chain.offer(self.graph.order, self.graph.totals)
            value = self.present_cost()
            if value <= limit:
                current = value
                memcpy(self.order, self.graph.order, size)
            if value < record:
                record = value
                self.chain.keep(self.order, self.graph.totals)
        return 0

    cdef inline double present_cost(self) noexcept nogil:
        return cost(&self.scalarisation, self.graph.totals[0], self.graph.totals[1])

    cdef inline double least_cost(self) noexcept nogil:
        """Each operation that is put back can undo one change: that of the one behind it."""
        cdef int64_t totals[2]
        for side in range(2):
            totals[side] = self.graph.totals[side]
            totals[side] -= self.n_out * (self.graph.data.objectives[side].form == CHANGES)
        return cost(&self.scalarisation, totals[0], totals[1])

    cdef void ruin(self) noexcept nogil:
        cdef int32_t count = self.graph.none, position = below(&self.chain.random, count)
        cdef int32_t wanted = 1 + below(&self.chain.random, self.most_jobs)
        cdef int32_t op = self.order[position], machine = self.machine_of(op)
        cdef int32_t family = self.chain.shop.family[op]
        cdef bint in_a_row = below(&self.chain.random, 2)
        cdef bint one_family = in_a_row and below(&self.chain.random, 2)
        cdef bint whole = below(&self.chain.random, 2)
        self.n_lifted = self.n_out = 0
        while position < count and self.n_lifted < wanted:
            op = self.order[position]
            if not in_a_row:
                self.lift(op, whole)
                position += 1 + below(&self.chain.random, 2 * self.chain.shop.data.n_machines)
                continue
            if self.machine_of(op) == machine:
                if one_family and self.chain.shop.family[op] != family:
                    break
                self.lift(op, whole)
            position += 1

    cdef inline int32_t machine_of(self, int32_t op) noexcept nogil:
        return self.chain.shop.option(op, self.order[self.graph.none + op]).machine

    cdef void lift(self, int32_t op, bint whole) noexcept nogil:
        """Take out its job, or the rest of it, unless that is out. The jobs stay shuffled."""
        cdef int32_t job = self.graph.data.operations[op].job, stop = self.chain.shop.first[job + 1]
        cdef int32_t slot = below(&self.chain.random, self.n_lifted + 1)
        if self.ruined[self.graph.none + stop - 1] < 0:
            return
        if whole:
            op = self.chain.shop.first[job]
        self.lifted[self.n_lifted] = self.lifted[slot]
        self.lifted[slot] = op
        self.n_lifted += 1
        self.n_out += stop - op
        for op in range(op, stop):
            self.ruined[self.graph.none + op] = -self.n_lifted

    cdef void put_off_lifted(self) noexcept nogil:
        """Move the lifted operations to the end of the order, or to before a job that needs them.
        In a coupled shop, an operation can only land ahead of its job's next one."""
        cdef int32_t* waiting = self.graph.carried
        cdef const int32_t* choice = self.ruined + self.graph.none
        cdef const int32_t* part
        cdef int32_t op, index, n_waiting = 0, n_placed = 0, n_jobs = 0
        for op in self.order[:self.graph.none]:
            if choice[op] < 0:
                waiting[n_waiting] = op
                n_waiting += 1
                # Parts must be put back before what they go into.
                if self.chain.shop.has_assembly and (op == 0 or choice[op - 1] != choice[op]):
                    self.lifted[n_jobs] = op
                    n_jobs += 1
                continue
            part = self.graph.data.parts[op]
            while part and part[0] >= 0 and choice[self.chain.shop.first[part[0] + 1] - 1] >= 0:
                part += 1
            if part and part[0] >= 0:
                for index in range(n_waiting):
                    self.ruined[n_placed + index] = waiting[index]
                n_placed, n_waiting = n_placed + n_waiting, 0
            self.ruined[n_placed] = op
            n_placed += 1
        memcpy(self.ruined + n_placed, waiting, n_waiting * sizeof(int32_t))

    cdef int recreate(self, double limit) except -1 nogil:
        """False if it is given up: what is put back seldom lowers the cost."""
        cdef int32_t op, move, chosen, first, job
        cdef double value, least
        for first in self.lifted[:self.n_lifted]:
            job = self.graph.data.operations[first].job
            for op in range(first, self.chain.shop.first[job + 1]):
                self.chain.goes_on(16 * <int64_t>self.graph.none)
                if not self.chain.quota or self.neighbours.regular and self.least_cost() > limit:
                    return False
                self.n_out -= 1
                self.neighbours.list_landings(op, MAX_LANES)
                self.scorer.score()
                least, chosen = INFINITY, 0
                for move in range(self.neighbours.n_moves):
                    value = cost(
                        &self.scalarisation,
                        self.scorer.batch.totals[0][move], self.scorer.batch.totals[1][move],
                    )
                    if value < least:
                        least, chosen = value, move
                self.graph.insert(&self.neighbours.insertions[chosen])
        return True


def anneal_reinsertion(task, parameters, scalarisation, double temperature, int simd):
    """Lower the cost from the task's start, cooling from this temperature to zero."""
    cdef ReinsertionAnnealer annealer = ReinsertionAnnealer(
        task, parameters, scalarisation, temperature, simd
    )
    with nogil:
        annealer.run()
    return annealer.chain.outcome()
