"""The Markov chain of one anneal: its start, its random numbers, its budget and its outcome."""
cimport cython
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy

from jsscore.core.anneals.archive cimport Archive
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.memory cimport Arena
from jsscore.core.support.random cimport seeded

from collections import namedtuple

cdef enum:
    POLL_INTERVAL = 2_000_000  # operations: a few milliseconds

Task = namedtuple("Task", "shop start seed stream evaluations known should_stop", module=__name__)
Outcome = namedtuple("Outcome", "best found evaluations", module=__name__)


class Point(namedtuple("Point", "first second sequence")):
    __slots__ = ()

    def total(self, side):
        return self.second if side else self.first


@cython.final
cdef class Chain:
    def __cinit__(self, task):
        shop, start, seed, stream, self.quota, known, self.should_stop = task
        if not isinstance(shop, Shop):
            raise TypeError("a task needs a Shop")
        self.shop = shop
        self.arena = Arena()
        self.best = self.shop.read_order(self.arena, start)
        self.random = seeded(seed, stream)
        self.until_poll = POLL_INTERVAL
        self.archive = Archive()
        self.archive.order_size = self.shop.order_size
        for point in known:
            if self.archive.wants(point[0], point[1]):
                self.archive.insert(point[0], point[1], NULL)

    cdef int poll(self) except -1 nogil:
        self.until_poll = POLL_INTERVAL
        with gil:
            if self.should_stop():
                self.quota = 0
        return 0

    cdef void keep(self, const int32_t* order, const int64_t* totals) noexcept nogil:
        memcpy(self.best, order, self.shop.order_size * sizeof(int32_t))
        self.best_totals[0], self.best_totals[1] = totals[0], totals[1]

    cdef object outcome(self):
        found = []
        for entry in self.archive.entries[:self.archive.size]:
            if entry.order != NULL:
                found.append(
                    Point(entry.first, entry.second, self.shop.write_sequence(entry.order))
                )
        best = Point(self.best_totals[0], self.best_totals[1], self.shop.write_sequence(self.best))
        return Outcome(best, found, self.evaluations)
