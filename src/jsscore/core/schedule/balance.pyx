"""An order for a shop's many jobs: short ones first, but no machine left without work.

The first jobs are done no sooner than their busiest machine is. So the order is built from its end,
each time with the job that most relieves the machines which are then busiest, much as Mastrolilli
and others (2010) do for the concurrent open shop.
"""
cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.memory cimport Arena

cdef enum:
    VIEW = 256  # the last jobs, among which each choice is made


@cython.final
@cython.internal
cdef class Balancer:
    cdef Shop shop
    cdef Arena arena
    cdef int32_t* order
    cdef const int64_t* weight
    cdef double* work   # by option: its share of the operation
    cdef double* load   # by machine: of the jobs that have no place yet
    cdef double* scale  # a factor on that
    cdef double* price
    cdef double softness

    def __cinit__(self, Shop shop not None, order, bint side, double softness, double fairness):
        cdef int32_t op, option, machine, n_machines = shop.data.n_machines
        cdef int32_t n_jobs = shop.data.n_jobs
        if sorted(order.tolist()) != list(range(n_jobs)):
            raise ValueError("the order must hold each job once")
        self.shop, self.arena, self.softness = shop, Arena(), softness
        self.order = self.arena.copy_indices(order, n_jobs)
        self.weight = shop.data.objectives[side].weight
        self.load = <double*>self.arena.take(n_machines, sizeof(double))
        self.scale = <double*>self.arena.take(n_machines, sizeof(double))
        self.price = <double*>self.arena.take(n_machines, sizeof(double))
        self.work = <double*>self.arena.take(shop.first_option[shop.first[n_jobs]], sizeof(double))
        for op in range(shop.data.n_operations):
            for option in range(shop.first_option[op], shop.first_option[op + 1]):
                self.work[option] = <double>shop.options[option].duration / shop.n_options(op)
                self.load[shop.options[option].machine] += self.work[option]
        cdef double busiest = 0
        for machine in range(n_machines):
            busiest = max(busiest, self.load[machine])
        for machine in range(n_machines):
            self.scale[machine] = 1 + fairness * min(busiest / (self.load[machine] + 1) - 1, 0.2)

    cdef void run(self) noexcept nogil:
        cdef int32_t place, index, job, option, chosen
        cdef double relief, most
        for place in reversed(range(self.shop.data.n_jobs)):
            self.reprice()
            chosen, most = place, -1
            for index in range(max(place + 1 - VIEW, 0), place + 1):
                relief = self.relief(self.order[index])
                if relief >= most:
                    chosen, most = index, relief
            job = self.order[chosen]
            for index in range(chosen, place):
                self.order[index] = self.order[index + 1]
            self.order[place] = job
            for option in range(self.first_option(job), self.first_option(job + 1)):
                self.load[self.shop.options[option].machine] -= self.work[option]

    cdef inline int32_t first_option(self, int32_t job) noexcept nogil:
        return self.shop.first_option[self.shop.first[job]]

    cdef inline void reprice(self) noexcept nogil:
        """A price falls with how far its machine's load lies below the greatest."""
        cdef int32_t machine
        cdef double below, root, busiest = 0
        for machine in range(self.shop.data.n_machines):
            busiest = max(busiest, self.scale[machine] * self.load[machine])
        for machine in range(self.shop.data.n_machines):
            below = busiest - self.scale[machine] * self.load[machine]
            root = 1 / (1 + below / (4 * self.softness))
            self.price[machine] = (root * root) * (root * root)

    cdef inline double relief(self, int32_t job) noexcept nogil:
        cdef double worth = 0
        cdef int32_t option
        for option in range(self.first_option(job), self.first_option(job + 1)):
            worth += self.price[self.shop.options[option].machine] * self.work[option]
        return worth / (self.weight[job] + 1e-9)


def balanced(shop, order, side, softness, fairness):
    """The jobs, from their `order` by work for weight under one objective, reordered.

    Loads count alike that differ by less than about `softness`. With a `fairness` of 1, each counts
    as a share of its machine's whole load, which keeps the shop's bottleneck fed from the start.
    """
    cdef Balancer balancer = Balancer(shop, order, side, softness, fairness)
    with nogil:
        balancer.run()
    return [job for job in balancer.order[:balancer.shop.data.n_jobs]]
