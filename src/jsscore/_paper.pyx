"""The published annealer. methods/twin.py says the same in plain Python."""
cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore._acceptance cimport acceptance_limit
from jsscore._cooling cimport Cooling, cool
from jsscore._random cimport Random, below
from jsscore._sequence cimport Sequence
from jsscore._walk cimport Walk


cdef struct Sample:
    int64_t move
    double temperature
    int64_t first
    int64_t second
    int64_t best
    int64_t accepted  # moves so far


@cython.final
@cython.internal
cdef class PaperAnnealer:
    cdef Walk walk
    cdef Sequence sequence
    cdef Cooling cooling
    cdef int side
    cdef double unit        # of an absolute Δ; 0 for Δ in percent
    cdef Sample* samples    # one for every `stride` moves
    cdef int32_t n_samples
    cdef int32_t max_samples
    cdef int64_t stride

    def __cinit__(self, task, int side, cooling, double unit, int32_t max_samples):
        if not 0 <= side <= 1 or not 0 <= max_samples <= 1 << 20 or max_samples % 2:
            raise ValueError("side or max_samples is out of range")
        self.walk = Walk(task)
        self.sequence = Sequence(self.walk.shop, side)
        self.cooling = Cooling(cooling[0], cooling[1], cooling[2], cooling[3], cooling[4])
        self.side, self.unit, self.max_samples, self.stride = side, unit, max_samples, 1
        self.samples = <Sample*>self.walk.arena.take(max_samples, sizeof(Sample))

    cdef int run(self) except -1 nogil:
        cdef const int64_t* totals = self.sequence.totals
        cdef int32_t one, other, length = self.walk.shop.data.n_operations
        cdef int64_t limit, accepted = 0, moves_at_level = 0
        cdef Random random = self.walk.random
        cdef Cooling cooling = self.cooling
        self.sequence.load(self.walk.best)
        self.walk.keep(self.sequence.order, totals)
        self.walk.offer(self.sequence.order, totals)
        cdef double unit = self.unit_at(totals[self.side])
        while cooling.temperature > cooling.end and self.walk.goes_on(length):
            if self.max_samples and self.walk.evaluations % self.stride == 0:
                self.sample(cooling.temperature, accepted)
            one = below(&random, length)
            other = below(&random, length)
            limit = acceptance_limit(&random, totals[self.side], cooling.temperature, unit)
            # Cooled already, so that the division is done while the move is decoded.
            cool(&cooling, &moves_at_level)
            if self.sequence.swap_within(min(one, other), max(one, other), limit):
                accepted += 1
                unit = self.unit_at(totals[self.side])
                self.walk.offer(self.sequence.order, totals)
                if totals[self.side] < self.walk.best_totals[self.side]:
                    self.walk.keep(self.sequence.order, totals)
            self.walk.evaluations += 1
        return 0

    cdef inline double unit_at(self, int64_t current) noexcept nogil:
        return self.unit if self.unit else <double>max(current, 1) / 100

    cdef void sample(self, double temperature, int64_t accepted) noexcept nogil:
        """Record the state before a move; when full, drop every other sample."""
        cdef int32_t index
        if self.n_samples == self.max_samples:
            self.n_samples //= 2
            self.stride *= 2
            for index in range(self.n_samples):
                self.samples[index] = self.samples[2 * index]
        self.samples[self.n_samples] = Sample(
            self.walk.evaluations, temperature, self.sequence.totals[0],
            self.sequence.totals[1], self.walk.best_totals[self.side], accepted,
        )
        self.n_samples += 1


def anneal(task, int side, cooling, double unit, int32_t max_samples):
    """Anneal one objective until frozen. Returns the outcome and the samples of its trace."""
    cdef PaperAnnealer annealer = PaperAnnealer(task, side, cooling, unit, max_samples)
    with nogil:
        annealer.run()
    samples = []
    for row in annealer.samples[:annealer.n_samples]:
        samples.append((row.move, row.temperature, row.first, row.second, row.best, row.accepted))
    return annealer.walk.outcome(), samples
