"""The anneal over dispatching rules.

A rule is a vector: the dispatcher's seven factors, the spread of the jobs' biases, and then a factor
on each trait that an operation has. A trial changes the rule or some biases, and dispatches again.
"""
cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy

from jsscore.core.anneals.acceptance cimport rough_exponential
from jsscore.core.anneals.chain cimport Chain
from jsscore.core.schedule.dispatcher cimport Factors, Dispatcher
from jsscore.core.shop.scalarisation cimport Scalarisation, cost, to_scalarisation
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.clamp cimport clamped
from jsscore.core.support.random cimport below, uniform

cdef enum:
    SPREAD = 7  # its place in a rule; up to there, none is negative


cdef struct Parameters:  # search/fast/parameters.py explains each
    int32_t view
    int32_t most_changes
    int32_t even_size
    double free_share
    double most_fixed
    double rule_stride
    double bias_stride


@cython.final
@cython.internal
cdef class DispatchAnnealer:
    cdef Parameters parameters
    cdef Chain chain
    cdef Shop shop
    cdef Dispatcher dispatcher
    cdef Scalarisation scalarisation
    cdef double hot
    cdef double mean_duration
    cdef int32_t n_traits
    cdef const int64_t* traits  # [operation][trait], in thousandths of a mean duration
    cdef int32_t rule_size
    cdef int32_t size     # of a genome: a rule, and then the jobs' biases
    cdef double* genome
    cdef double* trial
    cdef double* best_rule  # among those tried on the whole schedule
    cdef int32_t* order   # of the present genome

    def __cinit__(self, task, parameters, scalarisation, shop_traits, start, double hot):
        traits, latest, price, self.mean_duration = shop_traits
        rule, bias = start
        self.parameters, self.chain = vars(parameters), Chain(task)
        self.shop, arena = self.chain.shop, self.chain.arena
        self.dispatcher = Dispatcher(self.shop, latest, price, self.parameters.view)
        self.scalarisation = to_scalarisation(scalarisation)
        self.hot = hot
        self.rule_size, self.n_traits = len(rule), len(rule) - SPREAD - 1
        if self.n_traits < 0 or len(bias) != self.shop.data.n_jobs:
            raise ValueError("the rule or the biases are out of range")
        self.traits = arena.copy_ticks(traits, self.n_traits * <size_t>self.shop.data.n_operations)
        self.size = self.rule_size + self.shop.data.n_jobs
        self.genome = <double*>arena.take(self.size, sizeof(double))
        self.trial = <double*>arena.take(self.size, sizeof(double))
        self.best_rule = <double*>arena.take(self.rule_size, sizeof(double))
        for index, value in enumerate([*rule, *bias]):
            self.genome[index] = value
        memcpy(self.best_rule, self.genome, self.rule_size * sizeof(double))
        self.order = self.shop.read_order(arena, task.start)

    cdef int run(self) except -1 nogil:
        cdef double progress, value, current = INFINITY, record = INFINITY
        cdef int32_t fixed, count = self.shop.data.n_operations
        cdef int64_t totals[2]
        self.dispatcher.decoder.follow_all(self.order, NULL)
        self.dispatcher.decoder.measure(totals)
        self.chain.keep(self.order, totals)
        while self.chain.goes_on(300 * <int64_t>count):
            progress = <double>self.chain.evaluations / self.chain.quota
            value = max(progress - self.parameters.free_share, 0) / (1 - self.parameters.free_share)
            fixed = <int32_t>(clamped(value * self.parameters.most_fixed, 0, 1) * count)
            memcpy(self.trial, self.genome, self.size * sizeof(double))
            if self.chain.evaluations:
                self.vary(fixed)
            self.dispatch(fixed)
            self.dispatcher.decoder.measure(totals)
            self.chain.evaluations += 1
            self.chain.offer(self.dispatcher.order, totals)
            value = cost(&self.scalarisation, totals[0], totals[1])
            if value <= current + self.hot * (1 - progress) * rough_exponential(&self.chain.random):
                current, self.genome, self.trial = value, self.trial, self.genome
                memcpy(self.order, self.dispatcher.order, self.shop.order_size * sizeof(int32_t))
            if value < record:
                record = value
                self.chain.keep(self.order, totals)
                if not fixed:
                    memcpy(self.best_rule, self.genome, self.rule_size * sizeof(double))
        return 0

    cdef void vary(self, int32_t fixed) noexcept nogil:
        """The larger the shop, the less each job matters beside the rule."""
        cdef int32_t index, count = self.shop.data.n_operations
        cdef bint rule = below(&self.chain.random, count + self.parameters.even_size) < count
        cdef double stride = uniform(&self.chain.random)
        for _ in range(1 + below(&self.chain.random, self.parameters.most_changes)):
            if rule:
                index = below(&self.chain.random, self.rule_size)
                self.trial[index] += (
                    self.parameters.rule_stride * stride * (abs(self.trial[index]) + 0.1)
                    * (2 * uniform(&self.chain.random) - 1)
                )
                self.trial[index] = clamped(self.trial[index], 0 if index <= SPREAD else -1e3, 1e3)
            else:  # a job that is not done by the cut
                index = self.order[min(fixed + below(&self.chain.random, count - fixed), count - 1)]
                index = self.rule_size + self.shop.data.operations[index].job
                self.trial[index] += self.parameters.bias_stride * (
                    2 * uniform(&self.chain.random) - 1
                )

    cdef void dispatch(self, int32_t fixed) noexcept nogil:
        cdef const double* rule = self.trial
        cdef const double* bias = rule + self.rule_size
        cdef const int64_t* traits
        cdef int32_t op, trait
        cdef double priority
        self.dispatcher.factors = Factors(
            rule[0], rule[1], rule[2], 0.1 * rule[3], 0.1 * rule[4] * self.mean_duration,
            rule[5] * self.mean_duration, rule[6] * self.mean_duration,
        )
        for op in self.order[fixed:self.shop.data.n_operations]:
            priority, traits = 0, self.traits + <size_t>op * self.n_traits
            for trait in range(self.n_traits):
                priority += rule[SPREAD + 1 + trait] * traits[trait]
            priority = 0.001 * priority + rule[SPREAD] * bias[self.shop.data.operations[op].job]
            self.dispatcher.priority[op] = self.mean_duration * priority
        self.dispatcher.run(self.order, fixed)


def anneal_dispatching(task, parameters, scalarisation, shop_traits, start, double hot):
    """`start` is a rule and the jobs' biases. Returns the outcome and the best rule."""
    cdef DispatchAnnealer annealer = DispatchAnnealer(
        task, parameters, scalarisation, shop_traits, start, hot
    )
    with nogil:
        annealer.run()
    rule = [value for value in annealer.best_rule[:annealer.rule_size]]
    return annealer.chain.outcome(), tuple(rule)
