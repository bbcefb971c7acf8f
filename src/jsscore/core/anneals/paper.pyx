"""The published annealer. search/paper/twin.py says the same in plain Python."""
cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore.core.anneals.acceptance cimport acceptance_limit, exponential_bound, exponential_of
from jsscore.core.anneals.chain cimport Chain
from jsscore.core.anneals.cooling cimport Cooling, cool
from jsscore.core.schedule.sequence cimport Sequence
from jsscore.core.support.memory cimport Arena
from jsscore.core.support.random cimport Random, below, uniform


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
    cdef Chain chain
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
        self.chain = Chain(task)
        self.sequence = Sequence(self.chain.shop, side)
        self.cooling = Cooling(cooling[0], cooling[1], cooling[2], cooling[3], cooling[4])
        self.side, self.unit, self.max_samples, self.stride = side, unit, max_samples, 1
        self.samples = <Sample*>self.chain.arena.take(max_samples, sizeof(Sample))

    cdef int run(self) except -1 nogil:
        cdef const int64_t* totals = self.sequence.totals
        cdef int32_t one, other, length = self.chain.shop.data.n_operations
        cdef int64_t accepted = 0, moves_at_level = 0
        cdef Random random = self.chain.random
        cdef Cooling cooling = self.cooling
        self.sequence.load(self.chain.best)
        self.chain.keep(self.sequence.order, totals)
        self.chain.offer(self.sequence.order, totals)
        cdef double temperature, unit = self.unit_at(totals[self.side])
        while cooling.temperature > cooling.end and self.chain.goes_on(length):
            temperature = cooling.temperature
            if self.max_samples and self.chain.evaluations % self.stride == 0:
                self.sample(temperature, accepted)
            # Cooled already, so that the division is done while the move is decoded.
            cool(&cooling, &moves_at_level)
            one = below(&random, length)
            other = below(&random, length)
            if self.swap(min(one, other), max(one, other), temperature, uniform(&random), unit):
                accepted += 1
                unit = self.unit_at(totals[self.side])
                self.chain.offer(self.sequence.order, totals)
                if totals[self.side] < self.chain.best_totals[self.side]:
                    self.chain.keep(self.sequence.order, totals)
            self.chain.evaluations += 1
        return 0

    cdef inline bint swap(
        self, int32_t low, int32_t high, double temperature, double chance, double unit
    ) noexcept nogil:
        """Swap two positions if the Metropolis rule allows it."""
        if self.sequence.same_job(low, high):
            return True
        cdef int64_t current = self.sequence.totals[self.side]
        cdef int64_t limit = acceptance_limit(current, temperature, exponential_bound(chance), unit)
        cdef int64_t trial = self.sequence.try_swap(low, high, limit)
        if current < trial <= limit:  # the rare case that needs the logarithm
            limit = acceptance_limit(current, temperature, exponential_of(chance), unit)
        if trial > limit:
            self.sequence.undo()
            return False
        self.sequence.commit(trial)
        return True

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
            self.chain.evaluations, temperature, self.sequence.totals[0],
            self.sequence.totals[1], self.chain.best_totals[self.side], accepted,
        )
        self.n_samples += 1

    cdef tuple result(self):
        return self.chain.outcome(), [
            (row.move, row.temperature, row.first, row.second, row.best, row.accepted)
            for row in self.samples[:self.n_samples]
        ]


def anneal_each(anneals):
    """Run each anneal until frozen. Returns their outcomes, each with the samples of its trace.

    The GIL is released once for all of them: threads lose time whenever it changes hands.
    """
    cdef list annealers = [PaperAnnealer(*each) for each in anneals]
    cdef Py_ssize_t index, count = len(annealers)
    cdef Arena arena = Arena()
    cdef void** borrowed = <void**>arena.take(count, sizeof(void*))
    for index in range(count):
        borrowed[index] = <void*>annealers[index]
    with nogil:
        for index in range(count):
            (<PaperAnnealer>borrowed[index]).run()
    return [(<PaperAnnealer>annealer).result() for annealer in annealers]
