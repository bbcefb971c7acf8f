"""Both totals of every listed move, by the vector pass."""
cimport cython
from libc.stdint cimport int32_t
from libc.string cimport memcpy

from jsscore.core.kernel.interface cimport MAX_LANES, SETUPS
from jsscore.core.kernel.paths cimport checked_simd, score_batch, scratch_bytes
from jsscore.core.moves.neighbours cimport Neighbours
from jsscore.core.schedule.graph cimport Graph
from jsscore.core.shop.shop cimport Shop


@cython.final
cdef class Scorer:
    def __cinit__(self, Neighbours neighbours not None, int simd):
        cdef Graph graph = neighbours.graph
        self.neighbours, self.graph, self.simd = neighbours, graph, checked_simd(simd)
        self.batch.order, self.batch.end, self.batch.done = graph.order, graph.end, graph.done
        self.batch.moves = neighbours.moves
        self.batch.scratch = graph.arena.take(scratch_bytes(&graph.data), 1)
        for side in range(2):
            self.batch.totals[side] = graph.arena.ticks(neighbours.capacity + MAX_LANES)
        if graph.data.hours:
            self.trial = Graph(graph.shop, lifting=True)

    cdef void score(self) noexcept nogil:
        cdef int32_t move
        self.batch.span = max(self.graph.makespan, self.neighbours.span)
        self.batch.n_moves = self.neighbours.n_moves
        if self.graph.unchanged < self.batch.known:
            self.batch.known = 0
        if score_batch(self.simd, &self.graph.data, &self.batch):
            for side in range(2):
                if self.graph.shop.has_setups and self.graph.data.objectives[side].form == SETUPS:
                    for move in range(self.batch.n_moves):
                        self.batch.totals[side][move] = (
                            self.graph.total_setup + self.neighbours.added_setup[move]
                        )
        else:
            self.decode_each()
        self.graph.unchanged = self.batch.known

    cdef void decode_each(self) noexcept nogil:
        cdef int32_t move
        for move in range(self.batch.n_moves):
            self.trial.load(self.graph.order)
            self.trial.insert(&self.neighbours.insertions[move])
            for side in range(2):
                self.batch.totals[side][move] = self.trial.totals[side]


def score_neighbours(
    Shop shop not None, sequence, parameters, int simd, int32_t capacity, int passes=1
):
    """Each neighbour as (first total, second total, sequence), for tests and benchmarks."""
    cdef Graph graph = Graph(shop)
    cdef Neighbours neighbours = Neighbours(graph, capacity, parameters.reach, parameters.far, 0)
    cdef Scorer scorer = Scorer(neighbours, simd)
    cdef int32_t* order = shop.read_order(graph.arena, sequence)
    graph.load(order)
    neighbours.find_critical()
    neighbours.list_moves(capacity)
    for _ in range(max(passes, 1)):
        scorer.score()
    scored = []
    for move in range(neighbours.n_moves):
        memcpy(order, graph.order, shop.order_size * sizeof(int32_t))
        graph.rewrite(order, &neighbours.insertions[move])
        scored.append(
            (scorer.batch.totals[0][move], scorer.batch.totals[1][move], shop.write_sequence(order))
        )
    return scored
