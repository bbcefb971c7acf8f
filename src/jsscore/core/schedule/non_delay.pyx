"""Non-delay dispatching: a free machine takes its most urgent waiting operation at once."""
cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore.core.kernel.interface cimport Operation
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.heap cimport Heap, Item, pop, push
from jsscore.core.support.memory cimport Arena


@cython.final
@cython.internal
cdef class NonDelayDispatcher:
    cdef Shop shop
    cdef Arena arena
    cdef Heap events     # by time: an operation ends, or a job (-1 - job) is released
    cdef Heap* queues    # by machine
    cdef int32_t* busy   # by machine
    cdef int32_t* woken  # the machines that this instant's events have touched

    def __cinit__(self, Shop shop not None):
        if shop.has_alternatives or not shop.data.is_plain:
            raise ValueError("this is for the textbook shop")
        self.shop, self.arena = shop, Arena()
        cdef Item* items = <Item*>self.arena.take(shop.data.n_operations, sizeof(Item))
        self.events.items = <Item*>self.arena.take(shop.data.n_jobs, sizeof(Item))
        self.queues = <Heap*>self.arena.take(shop.data.n_machines, sizeof(Heap))
        self.busy = self.arena.indices(shop.data.n_machines)
        self.woken = self.arena.indices(2 * shop.data.n_jobs)
        for machine in range(shop.data.n_machines):
            self.queues[machine].items = items + shop.queue_start[machine]

    cdef void run(self, const int64_t* rank, int32_t* order) noexcept nogil:
        cdef const Operation* operations = self.shop.data.operations
        cdef int32_t job, op, machine, n_woken, started = 0
        cdef int64_t now
        for job in range(self.shop.data.n_jobs):
            push(&self.events, Item(self.shop.data.release[job], -1 - job))
        while self.events.size:
            now = self.events.items[0].key
            n_woken = self.take_events(now, rank)
            for machine in self.woken[:n_woken]:
                if self.queues[machine].size and not self.busy[machine]:
                    op = order[started] = pop(&self.queues[machine])
                    started += 1
                    self.busy[machine] = True
                    push(&self.events, Item(now + operations[op].duration, op))

    cdef int32_t take_events(self, int64_t now, const int64_t* rank) noexcept nogil:
        cdef const Operation* operations = self.shop.data.operations
        cdef int32_t op, n_woken = 0
        while self.events.size and self.events.items[0].key == now:
            op = pop(&self.events)
            if op < 0:
                op = self.shop.first[-1 - op]
            else:
                self.busy[operations[op].machine] = False
                self.woken[n_woken] = operations[op].machine
                n_woken += 1
                op += 1
                if op == self.shop.first[operations[op - 1].job + 1]:
                    continue
            push(&self.queues[operations[op].machine], Item(rank[op], op))
            self.woken[n_woken] = operations[op].machine
            n_woken += 1
        return n_woken


def dispatch(Shop shop not None, rank):
    """The sequence in which operations start when the lowest rank, then job, goes first."""
    cdef NonDelayDispatcher dispatcher = NonDelayDispatcher(shop)
    cdef int64_t* ranks = dispatcher.arena.copy_ticks(rank, shop.data.n_operations)
    cdef int32_t* order = dispatcher.arena.indices(shop.order_size)
    with nogil:
        dispatcher.run(ranks, order)
    return shop.write_sequence(order)
