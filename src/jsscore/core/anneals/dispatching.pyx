"""The anneal over dispatching rules. Its temperature is zero, since heat gains nothing here.

A rule is a vector: seven of the dispatcher's factors, the spread of the jobs' biases, the factor on
extra work, and then one on each trait that an operation has. A trial changes the rule or some
biases, and dispatches again.
"""
cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy

from jsscore.core.anneals.chain cimport Chain
from jsscore.core.schedule.dispatcher cimport Factors, Dispatcher
from jsscore.core.shop.scalarisation cimport Scalarisation, cost, to_scalarisation
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.clamp cimport clamped
from jsscore.core.support.random cimport below, uniform

cdef enum:  # places in a rule
    SPREAD = 7
    EXTRA_WORK
    TRAITS  # only from here on may a factor be negative


cdef struct Parameters:  # search/fast/parameters.py explains each
    int32_t view
    int32_t most_changes
    int32_t even_size


@cython.final
@cython.internal
cdef class DispatchAnnealer:
    cdef Parameters parameters
    cdef Chain chain
    cdef Shop shop
    cdef Dispatcher dispatcher
    cdef Scalarisation scalarisation
    cdef double mean_duration
    cdef int32_t n_traits
    cdef const int64_t* traits  # [operation][trait], in thousandths of a standard deviation
    cdef int32_t rule_size
    cdef int32_t size     # of a genome: a rule, and then the jobs' biases
    cdef double* genome
    cdef double* trial

    def __cinit__(self, task, parameters, scalarisation, shop_traits, start):
        traits, latest, price, self.mean_duration = shop_traits
        rule, bias, surcharge = start
        self.parameters, self.chain = vars(parameters), Chain(task)
        self.shop, arena = self.chain.shop, self.chain.arena
        self.dispatcher = Dispatcher(self.shop, latest, price, surcharge, self.parameters.view)
        self.scalarisation = to_scalarisation(scalarisation)
        self.rule_size, self.n_traits = len(rule), len(rule) - TRAITS
        if self.n_traits < 0 or len(bias) != self.shop.data.n_jobs:
            raise ValueError("the rule or the biases are out of range")
        self.traits = arena.copy_ticks(traits, self.n_traits * <size_t>self.shop.data.n_operations)
        self.size = self.rule_size + self.shop.data.n_jobs
        self.genome = <double*>arena.take(self.size, sizeof(double))
        self.trial = <double*>arena.take(self.size, sizeof(double))
        for index, value in enumerate([*rule, *bias]):
            self.genome[index] = value

    cdef int run(self) except -1 nogil:
        cdef double value, record = INFINITY
        cdef int64_t totals[2]
        self.dispatcher.decoder.follow_all(self.chain.best, NULL)
        self.dispatcher.decoder.measure(self.chain.best, self.chain.best_totals)
        while self.chain.goes_on(300 * <int64_t>self.shop.data.n_operations):
            memcpy(self.trial, self.genome, self.size * sizeof(double))
            if self.chain.evaluations:
                self.vary()
            self.dispatch()
            self.dispatcher.decoder.measure(self.dispatcher.order, totals)
            self.chain.evaluations += 1
            self.chain.offer(self.dispatcher.order, totals)
            value = cost(&self.scalarisation, totals[0], totals[1])
            if value <= record:
                record, self.genome, self.trial = value, self.trial, self.genome
                self.chain.keep(self.dispatcher.order, totals)
        return 0

    cdef void vary(self) noexcept nogil:
        """The larger the shop, the less each job matters beside the rule."""
        cdef int32_t index, count = self.shop.data.n_operations
        cdef bint rule = below(&self.chain.random, count + self.parameters.even_size) < count
        cdef double change, stride = uniform(&self.chain.random)
        for _ in range(1 + below(&self.chain.random, self.parameters.most_changes)):
            change = 2 * uniform(&self.chain.random) - 1
            if rule:
                index = below(&self.chain.random, self.rule_size)
                self.trial[index] += stride * change * (abs(self.trial[index]) + 0.1)
                self.trial[index] = clamped(self.trial[index], 0 if index < TRAITS else -1e3, 1e3)
            else:
                index = self.shop.data.operations[below(&self.chain.random, count)].job
                self.trial[self.rule_size + index] += change

    cdef void dispatch(self) noexcept nogil:
        cdef const double* rule = self.trial
        cdef const double* bias = rule + self.rule_size
        cdef const int64_t* traits
        cdef int32_t op, trait
        cdef double priority
        self.dispatcher.factors = Factors(
            rule[0], rule[1], rule[2], 0.1 * rule[3], rule[EXTRA_WORK],
            0.1 * rule[4] * self.mean_duration, rule[5] * self.mean_duration,
            rule[6] * self.mean_duration,
        )
        for op in range(self.shop.data.n_operations):
            priority, traits = 0, self.traits + <size_t>op * self.n_traits
            for trait in range(self.n_traits):
                priority += rule[TRAITS + trait] * traits[trait]
            priority = 0.001 * priority + rule[SPREAD] * bias[self.shop.data.operations[op].job]
            self.dispatcher.priority[op] = self.mean_duration * priority
        self.dispatcher.run()


def anneal_dispatching(task, parameters, scalarisation, shop_traits, start):
    """`start` is a rule, the jobs' biases and the options' surcharges in ticks.

    Returns the outcome and the best rule.
    """
    cdef DispatchAnnealer annealer = DispatchAnnealer(
        task, parameters, scalarisation, shop_traits, start
    )
    with nogil:
        annealer.run()
    rule = [value for value in annealer.genome[:annealer.rule_size]]
    return annealer.chain.outcome(), tuple(rule)
