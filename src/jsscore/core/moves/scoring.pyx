"""Both totals of every listed move, by the vector pass."""
cimport cython
from libc.stdint cimport int32_t
from libc.string cimport memcpy

from jsscore.core.kernel.interface cimport MAX_LANES
from jsscore.core.kernel.paths cimport checked_simd, score_batch, scratch_bytes
from jsscore.core.moves.neighbours cimport Neighbours
from jsscore.core.schedule.graph cimport Graph
from jsscore.core.shop.shop cimport Shop


@cython.final
cdef class Scorer:
    def __cinit__(self, Neighbours neighbours not None, int simd):
        cdef Graph graph = neighbours.graph
        self.neighbours, self.simd = neighbours, checked_simd(simd)
        self.batch.order, self.batch.end = graph.order, graph.end
        self.batch.moves = neighbours.moves
        self.batch.scratch = graph.arena.take(scratch_bytes(graph.data), 1)
        for side in range(2):
            self.batch.totals[side] = graph.arena.ticks(neighbours.capacity + MAX_LANES)

    cdef void score(self) noexcept nogil:
        self.batch.makespan = self.neighbours.graph.makespan
        self.batch.n_moves = self.neighbours.n_moves
        if self.neighbours.graph.unchanged < self.batch.known:
            self.batch.known = 0
        score_batch(self.simd, self.neighbours.graph.data, &self.batch)
        self.neighbours.graph.unchanged = self.batch.known


def score_neighbours(Shop shop not None, sequence, int simd, int32_t capacity, int passes=1):
    """Each neighbour as (first total, second total, sequence), for tests and benchmarks."""
    cdef Graph graph = Graph(shop)
    cdef Neighbours neighbours = Neighbours(graph, capacity, 3)
    cdef Scorer scorer = Scorer(neighbours, simd)
    cdef int32_t* order = shop.read_order(graph.arena, sequence)
    graph.load(order)
    neighbours.find_waiting()
    neighbours.list_moves(capacity)
    for _ in range(max(passes, 1)):
        scorer.score()
    scored = []
    for move in range(neighbours.n_moves):
        memcpy(order, graph.order, graph.none * sizeof(int32_t))
        graph.shift(order, neighbours.moves[move].lifted, graph.position[neighbours.past[move]])
        scored.append(
            (scorer.batch.totals[0][move], scorer.batch.totals[1][move], shop.write_sequence(order))
        )
    return scored
