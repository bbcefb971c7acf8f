"""The fast method's anneal: each step scores a neighbourhood exactly, and takes the best of it
after noise, leaving out moves that undo recent ones."""
cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t

from jsscore._acceptance cimport Noise, fill, noise_for_step
from jsscore._aim cimport Aim, cost, to_aim
from jsscore._cooling cimport between
from jsscore._graph cimport Graph
from jsscore._neighbours cimport Neighbours
from jsscore._random cimport below
from jsscore._scoring cimport Scorer
from jsscore._tabu cimport Tabu, forbids_move, new_tabu, remember
from jsscore._walk cimport Walk

cdef enum:
    MOVES = 32          # scored in a step: more cost more than they find; at most NOISE_A_STEP
    STRETCH = 18        # waiting operations, which about yield that many
    FEW_WAITING = 48    # up to which a stretch is much of the schedule
    TENURE = 3          # steps for which a move stands, plus up to
    TENURE_SPREAD = 7
    RESTLESSNESS = 6    # what staying put costs, in temperatures


@cython.final
@cython.internal
cdef class Annealer:
    cdef Walk walk
    cdef Graph graph
    cdef Neighbours neighbours
    cdef Scorer scorer
    cdef Tabu tabu
    cdef Aim aim
    cdef double record  # the least cost so far
    cdef double hot, cold
    cdef Noise noise
    cdef bint sweeping  # through a schedule of many stretches

    def __cinit__(self, task, aim, double hot, double cold, int simd):
        self.walk = Walk(task)
        self.graph = Graph(self.walk.shop)
        self.neighbours = Neighbours(self.graph, MOVES)
        self.scorer = Scorer(self.neighbours, simd)
        self.tabu = new_tabu(self.graph)
        self.aim = to_aim(aim)
        self.hot, self.cold = hot, cold
        fill(&self.noise, &self.walk.random)

    cdef int run(self) except -1 nogil:
        cdef int32_t move, op, past
        cdef double current, temperature
        self.graph.load(self.walk.best)
        self.walk.evaluations += self.walk.quota > 0
        self.walk.offer(self.graph.order, self.graph.totals)
        self.walk.keep(self.graph.order, self.graph.totals)
        self.record = cost(&self.aim, self.graph.totals[0], self.graph.totals[1])
        while self.walk.goes_on(4 * self.graph.none) and self.score_neighbourhood():
            self.offer_neighbours()
            temperature = between(
                self.hot, self.cold, <double>self.walk.evaluations / self.walk.quota
            )
            move = self.choose(temperature)
            if move < 0:
                continue
            op = self.graph.order[self.neighbours.moves[move].lifted]
            past = self.neighbours.past[move]
            remember(&self.tabu, self.graph, op, past,
                     TENURE + below(&self.walk.random, TENURE_SPREAD))
            self.tabu.step += 1
            self.graph.move(op, past)
            current = cost(&self.aim, self.graph.totals[0], self.graph.totals[1])
            if current < self.record:
                self.record = current
                self.walk.keep(self.graph.order, self.graph.totals)
        return 0

    cdef bint score_neighbourhood(self) noexcept nogil:
        """Score the moves of one stretch of the schedule: a random one, or in a sweep the next.

        A sweep goes from left to right, so its steps share one search for the waiting operations
        and the kernel seldom starts over.
        """
        cdef int32_t skipped, limit = min(MOVES, self.walk.quota - self.walk.evaluations)
        if self.sweeping:
            self.neighbours.list_moves(limit)
        if not (self.sweeping and self.neighbours.n_moves):
            self.neighbours.find_waiting()
            self.sweeping = self.neighbours.n_waiting > FEW_WAITING
            # Drawn from before the beginning, or that would get fewer turns than the middle.
            skipped = below(
                &self.walk.random, STRETCH if self.sweeping else self.neighbours.n_waiting + 1
            )
            self.neighbours.n_waiting -= max(skipped - STRETCH // 2, 0)
            self.neighbours.list_moves(limit)
        self.scorer.score()
        self.walk.evaluations += self.neighbours.n_moves
        return self.neighbours.n_moves > 0

    cdef int offer_neighbours(self) except -1 nogil:
        cdef const int64_t* first = self.scorer.batch.totals[0]
        cdef const int64_t* second = self.scorer.batch.totals[1]
        cdef int64_t least_first = first[0], least_second = second[0]
        cdef int32_t move
        for move in range(self.neighbours.n_moves):
            least_first = min(least_first, first[move])
            least_second = min(least_second, second[move])
        if not self.walk.archive.wants(least_first, least_second):
            return 0
        for move in range(self.neighbours.n_moves):
            if self.walk.archive.wants(first[move], second[move]):
                self.graph.shift(
                    self.walk.archive.add(first[move], second[move], self.graph.order),
                    self.neighbours.moves[move].lifted,
                    self.graph.position[self.neighbours.past[move]],
                )
        return 0

    cdef int32_t choose(self, double temperature) noexcept nogil:
        """The move of least noisy cost that is allowed or sets a record; -1 to stay put."""
        cdef const int64_t* first = self.scorer.batch.totals[0]
        cdef const int64_t* second = self.scorer.batch.totals[1]
        cdef const float* noise = noise_for_step(&self.noise, &self.walk.random)
        cdef Aim aim = self.aim
        cdef int32_t move, chosen = below(&self.walk.random, self.neighbours.n_moves)
        cdef double value, noisy, least = INFINITY
        # Where a stretch is a small part of the schedule, it may well hold no move worth making.
        if self.sweeping:
            chosen = -1
            least = cost(&aim, self.graph.totals[0], self.graph.totals[1])
            least += RESTLESSNESS * temperature
        for move in range(self.neighbours.n_moves):
            value = cost(&aim, first[move], second[move])
            noisy = value - temperature * noise[move]
            if noisy < least and (value < self.record or not forbids_move(
                &self.tabu, self.graph, self.graph.order[self.neighbours.moves[move].lifted],
                self.neighbours.past[move],
            )):
                least, chosen = noisy, move
        return chosen


def anneal(task, aim, double hot, double cold, int simd):
    """Lower the aim's cost from the task's start, cooling from `hot` to `cold`."""
    cdef Annealer annealer = Annealer(task, aim, hot, cold, simd)
    with nogil:
        annealer.run()
    return annealer.walk.outcome()
