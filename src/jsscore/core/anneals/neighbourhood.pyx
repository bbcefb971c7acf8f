"""The anneal that scores a whole neighbourhood exactly at each step. It takes the best move after
noise, leaving out those that undo recent ones."""
cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t

from jsscore.core.anneals.acceptance cimport Noise, fill, noise_for_step
from jsscore.core.anneals.chain cimport Chain
from jsscore.core.anneals.cooling cimport between
from jsscore.core.kernel.interface cimport MAX_LANES
from jsscore.core.moves.neighbours cimport Neighbours
from jsscore.core.moves.relocations cimport neighbours_in
from jsscore.core.moves.scoring cimport Scorer
from jsscore.core.moves.tabu cimport Tabu, forbids_move, new_tabu, remember
from jsscore.core.schedule.graph cimport Graph
from jsscore.core.shop.scalarisation cimport Scalarisation, cost, to_scalarisation
from jsscore.core.support.random cimport below, draw


cdef struct Parameters:  # search/fast/parameters.py explains each
    int32_t stretch
    double stay_cost


@cython.final
@cython.internal
cdef class NeighbourhoodAnnealer:
    cdef Parameters parameters
    cdef Chain chain
    cdef Graph graph
    cdef Neighbours neighbours
    cdef Scorer scorer
    cdef Tabu tabu
    cdef Scalarisation scalarisation
    cdef double record  # the least cost so far
    cdef double hot, cold
    cdef Noise noise
    cdef bint sweeping  # through a schedule of many stretches

    def __cinit__(self, task, parameters, scalarisation, double hot, double cold, int simd):
        self.parameters = vars(parameters)
        self.chain = Chain(task)
        self.graph = Graph(self.chain.shop)
        self.neighbours = neighbours_in(
            self.graph, MAX_LANES, parameters.reach, parameters.far, draw(&self.chain.random)
        )
        self.scorer = Scorer(self.neighbours, simd)
        self.tabu = new_tabu(self.graph, parameters)
        self.scalarisation = to_scalarisation(scalarisation)
        self.hot, self.cold = hot, cold
        fill(&self.noise, &self.chain.random, 1)

    cdef int run(self) except -1 nogil:
        cdef int32_t move
        cdef double current, temperature
        self.graph.load(self.chain.best)
        self.chain.evaluations += self.chain.quota > 0
        self.chain.offer(self.graph.order, self.graph.totals)
        self.chain.keep(self.graph.order, self.graph.totals)
        self.record = cost(&self.scalarisation, self.graph.totals[0], self.graph.totals[1])
        cdef int64_t work = (4 if self.graph.data.is_plain else 16) * <int64_t>self.graph.none
        while self.chain.goes_on(work) and self.score_neighbourhood():
            self.offer_neighbours()
            temperature = between(
                self.hot, self.cold, <double>self.chain.evaluations / self.chain.quota
            )
            move = self.choose(temperature)
            if move < 0:
                continue
            remember(&self.tabu, self.graph, &self.neighbours.insertions[move], &self.chain.random)
            self.graph.insert(&self.neighbours.insertions[move])
            current = cost(&self.scalarisation, self.graph.totals[0], self.graph.totals[1])
            if current < self.record:
                self.record = current
                self.chain.keep(self.graph.order, self.graph.totals)
        return 0

    cdef bint score_neighbourhood(self) noexcept nogil:
        """Score the moves of one stretch of the schedule: a random one, or in a sweep the next.

        A sweep goes from left to right, so its steps share one search for the critical operations
        and the kernel seldom starts over.
        """
        cdef int32_t skipped, stretch = self.parameters.stretch
        cdef int32_t limit = min(MAX_LANES, self.chain.quota - self.chain.evaluations)
        if self.sweeping:
            self.neighbours.list_moves(limit)
        if not (self.sweeping and self.neighbours.n_moves):
            self.neighbours.find_critical()
            self.sweeping = self.neighbours.n_critical > 3 * stretch
            # Drawn from before the beginning, or that would get fewer turns than the middle.
            skipped = below(
                &self.chain.random, stretch if self.sweeping else self.neighbours.n_critical + 1
            )
            self.neighbours.n_critical -= max(skipped - stretch // 2, 0)
            self.neighbours.list_moves(limit)
            if not self.neighbours.n_moves:  # then any at all
                self.neighbours.find_critical()
                self.neighbours.list_moves(limit)
        self.scorer.score()
        self.chain.evaluations += self.neighbours.n_moves
        return self.neighbours.n_moves > 0

    cdef int offer_neighbours(self) except -1 nogil:
        cdef const int64_t* first = self.scorer.batch.totals[0]
        cdef const int64_t* second = self.scorer.batch.totals[1]
        cdef int64_t least_first = first[0], least_second = second[0]
        cdef int32_t move
        for move in range(self.neighbours.n_moves):
            least_first = min(least_first, first[move])
            least_second = min(least_second, second[move])
        if not self.chain.archive.wants(least_first, least_second):
            return 0
        for move in range(self.neighbours.n_moves):
            if self.chain.archive.wants(first[move], second[move]):
                self.scorer.rewrite(
                    self.chain.archive.add(first[move], second[move], self.graph.order), move
                )
        return 0

    cdef int32_t choose(self, double temperature) noexcept nogil:
        """The move of least noisy cost that is allowed or sets a record; -1 to stay put."""
        cdef const int64_t* first = self.scorer.batch.totals[0]
        cdef const int64_t* second = self.scorer.batch.totals[1]
        cdef const float* noise = noise_for_step(&self.noise, &self.chain.random)
        cdef Scalarisation scalarisation = self.scalarisation
        cdef int32_t move, chosen = below(&self.chain.random, self.neighbours.n_moves)
        cdef double value, noisy, least = INFINITY
        # Where a stretch is a small part of the schedule, it may well hold no move worth making.
        if self.sweeping:
            chosen = -1
            least = cost(&scalarisation, self.graph.totals[0], self.graph.totals[1])
            least += self.parameters.stay_cost * temperature
        for move in range(self.neighbours.n_moves):
            value = cost(&scalarisation, first[move], second[move])
            noisy = value - temperature * noise[move]
            if noisy < least and (value < self.record or not forbids_move(
                &self.tabu, self.graph, &self.neighbours.insertions[move]
            )):
                least, chosen = noisy, move
        return chosen


def anneal_neighbourhood(task, parameters, scalarisation, double hot, double cold, int simd):
    """Lower the cost from the task's start, cooling from `hot` to `cold`."""
    cdef NeighbourhoodAnnealer annealer = NeighbourhoodAnnealer(
        task, parameters, scalarisation, hot, cold, simd
    )
    with nogil:
        annealer.run()
    return annealer.chain.outcome()
