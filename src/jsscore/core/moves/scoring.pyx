"""Both totals of every listed move, by the vector pass."""
cimport cython
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy

from jsscore.core.kernel.interface cimport CHANGES, MAX_LANES, OPTIONS, SETUPS
from jsscore.core.kernel.paths cimport checked_simd, score_batch, scratch_bytes
from jsscore.core.moves.neighbours cimport Neighbours
from jsscore.core.moves.relocations cimport neighbours_in
from jsscore.core.schedule.decoder cimport Decoder
from jsscore.core.schedule.graph cimport Graph, Insertion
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
        if graph.data.is_coupled:
            self.prefix = Decoder(graph.shop, graph.data.n_machines > graph.shop.data.n_machines)
            self.batch.state, self.batch.works = self.prefix.job_free, graph.works
            self.batch.relocations = neighbours.relocations

    cdef void score(self) noexcept nogil:
        self.batch.span = max(self.graph.makespan, self.neighbours.span)
        self.batch.n_moves = self.neighbours.n_moves
        if self.graph.unchanged < self.batch.known:
            self.batch.known = 0
        if self.graph.data.is_coupled:
            advance_prefix(self)
        if score_batch(self.simd, &self.graph.data, &self.batch):
            add_what_is_not_of_jobs(self, 0)
            add_what_is_not_of_jobs(self, 1)
        else:
            self.decode_each()
        self.graph.unchanged = self.batch.known

    cdef void rewrite(self, int32_t* order, int32_t move) noexcept nogil:
        """Make a move in a copy of the order, with the members that banks would then choose."""
        self.graph.rewrite(order, &self.neighbours.insertions[move])
        if self.graph.shop.needs.has_banks:
            self.graph.decoder.reset()
            self.graph.decoder.follow_all(order, NULL)

    cdef void decode_each(self) noexcept nogil:
        cdef int32_t move
        for move in range(self.batch.n_moves):
            self.trial.load(self.graph.order)
            self.trial.insert(&self.neighbours.insertions[move])
            for side in range(2):
                self.batch.totals[side][move] = self.trial.totals[side]


cdef inline void advance_prefix(Scorer self) noexcept nogil:
    cdef int32_t move, first = self.graph.none
    for move in range(self.batch.n_moves):
        first = min(first, self.batch.moves[move].lifted, self.batch.relocations[move].place)
    if first < self.batch.known or not self.batch.known:
        self.prefix.reset()
        self.batch.known = 0
    self.graph.replay(self.prefix, self.batch.known, first)
    self.batch.known = first


cdef inline void add_what_is_not_of_jobs(Scorer self, int side) noexcept nogil:
    cdef int64_t* totals = self.batch.totals[side]
    cdef const Insertion* own
    cdef int32_t move, form = self.graph.data.objectives[side].form
    if form == SETUPS and self.graph.shop.has_setups:
        for move in range(self.batch.n_moves):
            totals[move] = self.graph.total_setup + self.neighbours.added_setup[move]
    elif form == CHANGES:
        for move in range(self.batch.n_moves):
            own = &self.neighbours.insertions[move]
            totals[move] = self.graph.totals[side] + self.graph.added_changes(own)
    elif form == OPTIONS:
        for move in range(self.batch.n_moves):
            own = &self.neighbours.insertions[move]
            totals[move] = self.graph.totals[side]
            totals[move] -= self.graph.shop.option_term(side, own.op, self.graph.choice[own.op])
            totals[move] += self.graph.shop.option_term(side, own.op, own.choice)


def score_neighbours(
    Shop shop not None, sequence, parameters, int simd, int32_t capacity, int passes=1
):
    """Each neighbour as (first total, second total, sequence), for tests and benchmarks."""
    cdef Graph graph = Graph(shop)
    cdef Neighbours neighbours = neighbours_in(graph, capacity, parameters.reach, parameters.far, 0)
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
        scorer.rewrite(order, move)
        scored.append(
            (scorer.batch.totals[0][move], scorer.batch.totals[1][move], shop.write_sequence(order))
        )
    return scored
