"""The anneal over dispatching rules.

Swaps on a machine hardly change which jobs go through the shop first, and that decides the sums
over jobs. This anneal moves whole jobs: it changes their priorities and dispatches again.
"""
cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t

from jsscore.core.anneals.acceptance cimport rough_exponential
from jsscore.core.anneals.chain cimport Chain
from jsscore.core.kernel.interface cimport ROLLOUTS, TIME_CAP, total
from jsscore.core.schedule.graph cimport Graph
from jsscore.core.schedule.rollout cimport RolloutBatch
from jsscore.core.shop.scalarisation cimport Scalarisation, cost, to_scalarisation
from jsscore.core.support.clamp cimport clamped
from jsscore.core.support.random cimport below, uniform

cdef enum:
    ONE = 1 << 16  # the greatest bias


cdef struct Parameters:  # search/fast/parameters.py explains each
    int32_t most_changes
    int32_t free_percent
    int32_t even_size
    double most_fixed
    double rule_stride
    double remaining_stride


cdef struct Rule:
    # An operation's handicap is duration·p + remaining·(its job's work left) + spread·(job's bias).
    double duration
    double remaining
    double spread  # in ticks


@cython.final
@cython.internal
cdef class PriorityAnnealer:
    cdef Parameters parameters
    cdef Chain chain
    cdef Graph graph
    cdef RolloutBatch rollouts
    cdef Scalarisation scalarisation
    cdef double hot
    cdef double kept          # the share of the start that is fixed from the outset
    cdef Rule rule
    cdef Rule best_rule       # among those tried on the whole schedule
    cdef Rule trial_rules[ROLLOUTS]
    cdef int32_t* bias        # by job, from 0 to ONE; the lower, the more urgent
    cdef int32_t* trial_bias  # [job][rollout]
    cdef int32_t* scaled_bias

    def __cinit__(self, task, parameters, scalarisation, start, double hot, int simd):
        rule, bias, kept = start
        self.parameters = vars(parameters)
        self.chain = Chain(task)
        self.graph = Graph(self.chain.shop)
        self.graph.load(self.chain.best)
        self.rollouts = RolloutBatch(self.graph, simd)
        self.scalarisation = to_scalarisation(scalarisation)
        self.hot, self.kept = hot, clamped(kept, 0, 0.9)
        self.rule = self.best_rule = Rule(rule[0], rule[1], rule[2])
        cdef int32_t job, n_jobs = self.graph.data.n_jobs
        self.bias = self.chain.arena.indices(n_jobs)
        self.trial_bias = self.chain.arena.indices(n_jobs * ROLLOUTS)
        self.scaled_bias = self.chain.arena.indices(n_jobs * ROLLOUTS)
        for job in range(n_jobs):
            self.bias[job] = <int32_t>(clamped(bias[job], 0, 1) * ONE)

    cdef int run(self) except -1 nogil:
        cdef double progress, fixed, value, current = INFINITY, record = INFINITY
        cdef int rollout, free_percent = self.parameters.free_percent
        self.chain.keep(self.graph.order, self.graph.totals)
        while self.chain.goes_on(0):
            progress = <double>self.chain.evaluations / self.chain.quota
            fixed = max(100 * progress - free_percent, 0) / (100 - free_percent)
            fixed = clamped(self.kept + self.parameters.most_fixed * (1 - self.kept) * fixed, 0, 1)
            self.rollouts.fix_up_to(<int32_t>(fixed * self.graph.none))
            for rollout in range(ROLLOUTS):
                self.draw_trial(rollout)
            self.rollouts.prepare(self.scaled_bias)
            if not self.roll_out():
                break
            rollout = self.best_rollout()
            self.graph.load(self.rollouts.order_of(rollout))
            self.chain.evaluations += 1
            self.chain.offer(self.graph.order, self.graph.totals)
            value = cost(&self.scalarisation, self.graph.totals[0], self.graph.totals[1])
            if value <= current + self.hot * (1 - progress) * rough_exponential(&self.chain.random):
                current = value
                self.accept(rollout)
            if value < record:
                record = value
                self.chain.keep(self.graph.order, self.graph.totals)
                if self.rollouts.data.start == 0:
                    self.best_rule = self.rule
        return 0

    cdef int roll_out(self) except -1 nogil:
        """To the end, in pieces so that a stop is noticed. False if it was."""
        cdef int32_t stop, position = self.rollouts.data.start
        cdef int32_t work = 2 * self.rollouts.data.n_jobs + 4 * ROLLOUTS
        while position < self.graph.none:
            stop = min(position + 64 + 1_000_000 // work, self.graph.none)
            if not self.chain.goes_on(<int64_t>(stop - position) * work):
                return False
            self.rollouts.run(position, stop)
            position = stop
        return True

    cdef void accept(self, int rollout) noexcept nogil:
        cdef int32_t job
        self.rollouts.adopt()
        self.rule = self.trial_rules[rollout]
        for job in range(self.graph.data.n_jobs):
            self.bias[job] = self.trial_bias[job * ROLLOUTS + rollout]

    cdef void draw_trial(self, int rollout) noexcept nogil:
        cdef int32_t job, n_jobs = self.graph.data.n_jobs
        cdef int32_t* bias = self.trial_bias + rollout
        cdef Rule rule = self.rule
        cdef double stride
        cdef int32_t even_size = self.parameters.even_size
        for job in range(n_jobs):
            bias[job * ROLLOUTS] = self.bias[job]
        self.change_biases(bias)
        # The larger the shop, the less each job matters beside the rule.
        if below(&self.chain.random, self.graph.none + even_size) >= even_size:
            stride = self.parameters.rule_stride * uniform(&self.chain.random)
            stride *= uniform(&self.chain.random)
            rule.duration *= self.near_one(stride)
            rule.remaining *= self.near_one(stride)
            rule.remaining += self.parameters.remaining_stride * (
                self.near_one(stride) - self.near_one(stride)
            )
            rule.spread *= self.near_one(stride)
        rule.duration = clamped(rule.duration, 0.01, 0.75)
        rule.remaining = clamped(rule.remaining, -0.125, 0.125)
        rule.spread = clamped(rule.spread, 0, (TIME_CAP // 8 - 1) / self.rollouts.scale)
        self.trial_rules[rollout] = rule
        self.rollouts.data.factors.duration[rollout] = <float>rule.duration
        self.rollouts.data.factors.remaining[rollout] = <float>rule.remaining
        cdef int64_t spread = <int64_t>(rule.spread * self.rollouts.scale)
        for job in range(n_jobs):
            self.scaled_bias[job * ROLLOUTS + rollout] = bias[job * ROLLOUTS] * spread // ONE

    cdef inline double near_one(self, double stride) noexcept nogil:
        cdef double factor = 1 + stride * uniform(&self.chain.random)
        return factor if below(&self.chain.random, 2) else 1 / factor

    cdef void change_biases(self, int32_t* bias) noexcept nogil:
        """Swap or nudge the biases of jobs that were unfinished at the last cut."""
        cdef int32_t job, other, unfinished = self.rollouts.data.n_jobs
        if not unfinished:
            return
        for _ in range(1 + below(&self.chain.random, self.parameters.most_changes)):
            job = ROLLOUTS * self.rollouts.job_of_row[below(&self.chain.random, unfinished)]
            other = ROLLOUTS * self.rollouts.job_of_row[below(&self.chain.random, unfinished)]
            if below(&self.chain.random, 2):
                bias[job], bias[other] = bias[other], bias[job]
            else:
                bias[job] += below(&self.chain.random, ONE + 1) - ONE // 2
                bias[job] = max(0, min(bias[job], <int32_t>ONE))

    cdef int best_rollout(self) noexcept nogil:
        cdef const int64_t* completion
        cdef int32_t n_jobs = self.graph.data.n_jobs
        cdef int rollout, best = 0
        cdef double value, least = INFINITY
        for rollout in range(ROLLOUTS):
            completion = self.rollouts.completions(rollout)
            value = cost(
                &self.scalarisation,
                total(&self.graph.data.objectives[0], completion, n_jobs),
                total(&self.graph.data.objectives[1], completion, n_jobs),
            )
            if value < least:
                least, best = value, rollout
        return best


def anneal_priorities(task, parameters, scalarisation, start, double hot, int simd):
    """`start` is a rule, the jobs' biases, and the share of the task's start to keep.

    Returns the outcome and the best rule.
    """
    cdef PriorityAnnealer annealer = PriorityAnnealer(
        task, parameters, scalarisation, start, hot, simd
    )
    with nogil:
        annealer.run()
    rule = annealer.best_rule.duration, annealer.best_rule.remaining, annealer.best_rule.spread
    return annealer.chain.outcome(), rule
