"""Dispatching by a rule: a free machine takes the option of least priority in its queue.

The priority weighs urgency against set-up as the ATCS rule does (Lee, Bhaskaran and Pinedo, 1997),
whose index is the exponential of such a sum.
"""
cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint8_t

from jsscore.core.kernel.interface cimport Operation
from jsscore.core.schedule.decoder cimport Decoder
from jsscore.core.shop.calendar cimport Calendar, fit, next_break
from jsscore.core.shop.setups cimport setup_time
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.clamp cimport clamped
from jsscore.core.support.heap cimport Heap, Item, pop, push, remove


@cython.final
cdef class Dispatcher:
    """Set `factors` and `priority`, then `run`. The decoder and `order` hold the schedule."""

    def __cinit__(self, Shop shop not None, latest, price, int32_t view):
        if view < 1:
            raise ValueError("the view is out of range")
        self.shop, self.decoder, self.view = shop, Decoder(shop), view
        arena = self.decoder.arena
        cdef int32_t count = shop.data.n_operations, n_machines = shop.data.n_machines
        cdef Item* items = <Item*>arena.take(shop.first_option[count], sizeof(Item))
        self.priority = <double*>arena.take(count, sizeof(double))
        self.price = arena.copy_ticks(price, n_machines)
        self.order = arena.indices(shop.order_size)
        cdef const int64_t* dates = arena.copy_ticks(latest, count)
        cdef int32_t op, index, following
        self.events.items = <Item*>arena.take(shop.data.n_jobs + n_machines, sizeof(Item))
        self.queues = <Heap*>arena.take(n_machines, sizeof(Heap))
        self.candidates = <Candidate*>arena.take(shop.first_option[count], sizeof(Candidate))
        self.n_left, self.n_queued = arena.indices(count), arena.indices(n_machines + 1)
        self.n_missing = arena.indices(shop.data.n_jobs)
        self.awake = <uint8_t*>arena.take(n_machines, 1)
        for machine in range(n_machines):
            self.queues[machine].items = items + shop.queue_start[machine]
        for op in range(count):
            following = n_machines
            if op + 1 < shop.first[shop.data.operations[op].job + 1]:
                for index in range(shop.first_option[op + 1], shop.first_option[op + 2]):
                    if shop.options[index].duration == shop.shortest[op + 1]:
                        following = shop.options[index].machine
            for index in range(shop.first_option[op], shop.first_option[op + 1]):
                self.candidates[index] = Candidate(
                    0, 0, shop.options[index].duration, dates[op], -1, shop.family[op], following
                )

    cdef void run(self) noexcept nogil:
        cdef int32_t job, event
        cdef const int32_t* part
        cdef int64_t now
        self.decoder.reset()
        self.n_placed = 0
        for job in range(self.shop.data.n_jobs):
            part, self.n_missing[job] = self.shop.data.parts[self.shop.first[job]], 0
            while part and part[self.n_missing[job]] >= 0:
                self.n_missing[job] += 1
            if not self.n_missing[job]:
                announce(self, self.shop.first[job], 0)
        while self.events.size:
            now = self.events.items[0].key
            event = pop(&self.events)
            if event < 0:
                enqueue(self, -1 - event, now)
            else:
                serve(self, event, now)


cdef inline void announce(Dispatcher self, int32_t op, int64_t now) noexcept nogil:
    self.decoder.await_parts(op)
    cdef int64_t ready = self.decoder.job_free[self.shop.data.operations[op].job]
    ready -= <int64_t>clamped(self.factors.look_ahead, 0, self.shop.horizon)
    push(&self.events, Item(max(ready, now), -1 - op))


cdef inline void enqueue(Dispatcher self, int32_t op, int64_t now) noexcept nogil:
    cdef Candidate* candidate
    cdef int32_t index, machine
    cdef int64_t extra
    cdef double key
    self.n_left[op] = self.shop.n_options(op)
    for index in range(self.shop.first_option[op], self.shop.first_option[op + 1]):
        candidate, machine = &self.candidates[index], self.shop.options[index].machine
        candidate.op, candidate.ready = op, self.decoder.job_free[self.shop.options[index].job]
        extra = candidate.duration - self.shop.shortest[op]
        candidate.priority = self.priority[op] + self.factors.extra_work * extra
        key = candidate.priority + self.factors.slack * max(candidate.latest - now, 0)
        push(&self.queues[machine], Item(<int64_t>clamped(key, -4e18, 4e18), index))
        self.n_queued[machine] += 1
        if not self.awake[machine]:
            wake(self, machine, now)


cdef inline void wake(Dispatcher self, int32_t machine, int64_t now) noexcept nogil:
    """When it is next free and open: it can choose better then."""
    cdef const Calendar* calendar = self.shop.calendar[machine]
    now = max(now, self.decoder.machine_free[machine])
    self.awake[machine] = True
    now = min(fit(calendar, now, 1, True).start, self.shop.horizon) if calendar else now
    push(&self.events, Item(now, machine))


cdef inline void serve(Dispatcher self, int32_t machine, int64_t now) noexcept nogil:
    cdef int32_t index, op
    cdef int64_t end
    while self.n_queued[machine]:
        index = most_urgent(self, machine, now)
        if index < 0:
            continue
        op = self.candidates[index].op
        end = self.decoder.trial(op, &self.shop.options[index]).end
        if self.n_left[op] > 1 and ends_sooner_elsewhere(self, op, index, end):
            withdraw(self, index)
            continue
        take(self, op, index, end, now)
        wake(self, machine, now)
        return
    self.awake[machine], self.queues[machine].size = False, 0


cdef inline int32_t most_urgent(Dispatcher self, int32_t machine, int64_t now) noexcept nogil:
    """Among the top of the heap, which it clears of options that are out. Seldom -1."""
    cdef Heap* queue = &self.queues[machine]
    cdef const Calendar* calendar = self.shop.calendar[machine]
    cdef const Candidate* candidate
    cdef int32_t index, slot = 0, best = -1, family = self.decoder.last_family[machine]
    cdef int64_t begin, start, free = self.decoder.machine_free[machine]
    cdef int64_t setup = 0, closes = INT64_MAX
    cdef Factors factors = self.factors
    cdef double priority, least = INFINITY
    factors.setup += factors.priced_setup * 0.001 * self.price[machine]
    if calendar and not calendar.pausing:
        closes = max(next_break(calendar, now).begin, now)
    while slot < min(queue.size, self.view):
        index = queue.items[slot].op
        candidate = &self.candidates[index]
        if candidate.op < 0:
            remove(queue, slot)
            continue
        slot += 1
        if self.shop.has_setups:
            setup = setup_time(&self.shop.setups, machine, family, candidate.family)
        begin = max(free + setup, now)
        start = max(begin, candidate.ready)
        if start + candidate.duration > closes:
            start = max(start, closes)
        priority = (
            candidate.priority
            + factors.setup * setup
            + factors.idleness * (start - begin)
            + factors.slack * max(candidate.latest - now, 0)
            + factors.next_queue * self.n_queued[candidate.next_machine]
        )
        if priority < least or best < 0:
            least, best = priority, index
    return best


cdef inline bint ends_sooner_elsewhere(
    Dispatcher self, int32_t op, int32_t chosen, int64_t end
) noexcept nogil:
    cdef const Operation* option
    cdef int32_t index
    cdef int64_t duration = self.candidates[chosen].duration
    cdef double enough
    for index in range(self.shop.first_option[op], self.shop.first_option[op + 1]):
        option = &self.shop.options[index]
        if index != chosen and self.candidates[index].op >= 0:
            enough = self.factors.patience * (self.n_queued[option.machine] - 1)
            enough -= self.factors.extra_work * (duration - option.duration)
            # The first test is cheap, and mostly spares the second.
            if end - self.decoder.machine_free[option.machine] - option.duration > enough:
                if end - self.decoder.trial(op, option).end > enough:
                    return True
    return False


cdef inline void withdraw(Dispatcher self, int32_t index) noexcept nogil:
    if self.candidates[index].op >= 0:
        self.n_left[self.candidates[index].op] -= 1
        self.n_queued[self.shop.options[index].machine] -= 1
        self.candidates[index].op = -1


cdef inline void take(
    Dispatcher self, int32_t op, int32_t chosen, int64_t end, int64_t now
) noexcept nogil:
    cdef int32_t index, job = self.shop.options[chosen].job
    cdef const int32_t* use = self.shop.uses[job]
    self.decoder.append(op, &self.shop.options[chosen], end)
    self.order[self.n_placed] = op
    self.order[self.shop.data.n_operations + op] = chosen - self.shop.first_option[op]
    self.n_placed += 1
    for index in range(self.shop.first_option[op], self.shop.first_option[op + 1]):
        withdraw(self, index)
    if op + 1 < self.shop.first[job + 1]:
        announce(self, op + 1, now)
        return
    while use and use[0] >= 0:
        self.n_missing[use[0]] -= 1
        if not self.n_missing[use[0]]:
            announce(self, self.shop.first[use[0]], now)
        use += 1
