"""Dispatching by a rule: a free machine takes the option of least priority in its queue.

The priority weighs urgency against set-up as the ATCS rule does (Lee, Bhaskaran and Pinedo, 1997),
whose index is the exponential of such a sum.

A machine waits until its choice can be staffed, and then chooses again. Where several want workers
at one time, the one with the most urgent choice is served first.
"""
cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport INT64_MAX, int32_t, int64_t

from jsscore.core.kernel.interface cimport MAX_NEEDS, Need, Operation, Work
from jsscore.core.schedule.decoder cimport Decoder, Times
from jsscore.core.shop.calendar cimport Calendar, fit, next_break, open_from
from jsscore.core.shop.needs cimport NeedSet
from jsscore.core.shop.setups cimport setup_time
from jsscore.core.shop.shop cimport Shop
from jsscore.core.shop.staffing cimport staff_soonest
from jsscore.core.support.clamp cimport clamped
from jsscore.core.support.heap cimport Heap, Item, pop, push, remove

cdef enum:
    # A machine's alarm, when it has no event:
    ASLEEP = -1
    CONTENDING = -2
    MIXED = -1  # in place of a set of needs


cdef struct Coupled:
    char unused


cdef struct Uncoupled:
    char unused


# A function with an argument of this type is compiled once for each, so that a shop which is not
# coupled pays nothing for the tests that only a coupled one needs.
ctypedef fused ShopKind:
    Coupled
    Uncoupled


@cython.final
cdef class Dispatcher:
    """Set `factors` and `priority`, then `run`. The decoder and `order` hold the schedule."""

    def __cinit__(self, Shop shop not None, latest, price, surcharge, int32_t view):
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
        cdef int32_t n_options = shop.first_option[count]
        cdef const int64_t* surcharges = arena.copy_ticks(surcharge, n_options)
        self.staffed = arena.ticks(shop.needs.n_sets)
        self.staffed_at, self.need_set = arena.ticks(shop.needs.n_sets), arena.indices(n_machines)
        self.waiting_for = <Pick*>arena.take(n_machines, sizeof(Pick))
        for index in range(n_options if shop.needs.n_slots else 0):
            self.need_set[shop.options[index].machine] = shop.needs.set_of_option[index]
        for index in range(n_options if shop.needs.n_slots else 0):
            if self.need_set[shop.options[index].machine] != shop.needs.set_of_option[index]:
                self.need_set[shop.options[index].machine] = MIXED
        # With needs, each arrival can bring a machine's event forward, and the old one stays.
        cdef int32_t n_events = shop.data.n_jobs + n_machines + n_options * (shop.needs.n_slots > 0)
        self.events.items = <Item*>arena.take(n_events, sizeof(Item))
        self.contenders.items = <Item*>arena.take(n_machines, sizeof(Item))
        self.queues = <Heap*>arena.take(n_machines, sizeof(Heap))
        self.candidates = <Candidate*>arena.take(shop.first_option[count], sizeof(Candidate))
        self.n_left, self.n_queued = arena.indices(count), arena.indices(n_machines + 1)
        self.n_missing = arena.indices(shop.data.n_jobs)
        self.alarm = arena.ticks(n_machines)
        for machine in range(n_machines):
            self.alarm[machine] = ASLEEP
            self.queues[machine].items = items + shop.queue_start[machine]
        for op in range(count):
            following = n_machines
            if op + 1 < shop.first[shop.data.operations[op].job + 1]:
                for index in range(shop.first_option[op + 1], shop.first_option[op + 2]):
                    if shop.options[index].duration == shop.shortest[op + 1]:
                        following = shop.options[index].machine
            for index in range(shop.first_option[op], shop.first_option[op + 1]):
                self.candidates[index] = Candidate(
                    0, 0, shop.options[index].duration, surcharges[index], dates[op], -1,
                    shop.family[op], following,
                )

    cdef void run(self) noexcept nogil:
        cdef int32_t job, event
        cdef int64_t now = -1
        self.decoder.reset()
        self.n_placed = 0
        for job in range(self.shop.data.n_jobs):
            self.n_missing[job] = self.shop.n_parts(job)
            if not self.n_missing[job]:
                announce(self, self.shop.first[job], 0)
        while self.events.size:
            self.moment += now != self.events.items[0].key
            now = self.events.items[0].key
            event = pop(&self.events)
            if event < 0:
                enqueue(self, -1 - event, now)
            elif not self.shop.data.is_coupled:
                serve(self, event, now, <Uncoupled*>NULL)
            elif not self.shop.needs.n_slots:
                serve(self, event, now, <Coupled*>NULL)
            elif self.alarm[event] == now:
                contend(self, event, now)
            while self.contenders.size and not has_event_at(self, now):
                serve(self, pop(&self.contenders), now, <Coupled*>NULL)


cdef inline bint has_event_at(Dispatcher self, int64_t now) noexcept nogil:
    return self.events.size and self.events.items[0].key == now


cdef inline void announce(Dispatcher self, int32_t op, int64_t now) noexcept nogil:
    cdef int64_t ready = self.decoder.arrival(op)
    ready -= <int64_t>clamped(self.factors.look_ahead, 0, self.shop.horizon)
    push(&self.events, Item(max(ready, now), -1 - op))


cdef inline void enqueue(Dispatcher self, int32_t op, int64_t now) noexcept nogil:
    cdef Candidate* candidate
    cdef int32_t index, machine
    cdef int64_t ready = self.decoder.arrival(op)
    cdef double key
    self.n_left[op] = self.shop.n_options(op)
    for index in range(self.shop.first_option[op], self.shop.first_option[op + 1]):
        candidate, machine = &self.candidates[index], self.shop.options[index].machine
        candidate.op, candidate.ready = op, ready
        candidate.priority = self.priority[op] + self.factors.extra_work * candidate.surcharge
        key = candidate.priority + self.factors.slack * max(candidate.latest - now, 0)
        push(&self.queues[machine], Item(<int64_t>clamped(key, -4e18, 4e18), index))
        self.n_queued[machine] += 1
        self.waiting_for[machine].option = -1
        # Work with other needs may not have to wait as long.
        if self.alarm[machine] == ASLEEP or (
            self.need_set[machine] == MIXED and self.alarm[machine] > now
        ):
            wake(self, machine, now)


cdef inline void wake(Dispatcher self, int32_t machine, int64_t now) noexcept nogil:
    """When it is next free and open: it can choose better then."""
    cdef const Calendar* calendar = self.shop.calendar[machine]
    now = max(now, self.decoder.machine_free[machine])
    now = min(fit(calendar, now, 1, True).start, self.shop.horizon) if calendar else now
    if self.alarm[machine] == ASLEEP or now < self.alarm[machine]:
        self.alarm[machine] = now
        push(&self.events, Item(now, machine))


cdef inline void contend(Dispatcher self, int32_t machine, int64_t now) noexcept nogil:
    cdef Pick pick = self.waiting_for[machine]
    if pick.option < 0 or self.candidates[pick.option].op < 0 or self.need_set[machine] == MIXED:
        pick = most_urgent(self, machine, now, <Coupled*>NULL)
    self.alarm[machine], self.waiting_for[machine] = ASLEEP, pick
    if pick.option < 0 or not waits_for_staff(self, machine, pick.option, now):
        self.alarm[machine] = CONTENDING
        push(&self.contenders, Item(<int64_t>clamped(pick.priority, -4e18, 4e18), machine))


cdef inline void serve(
    Dispatcher self, int32_t machine, int64_t now, ShopKind* kind
) noexcept nogil:
    cdef int32_t index, op
    cdef int32_t resources[MAX_NEEDS]
    cdef Work work
    cdef Times times
    work.resources, self.alarm[machine] = resources, ASLEEP
    while self.n_queued[machine]:
        index = self.waiting_for[machine].option if ShopKind is Coupled else -1
        if index < 0 or self.candidates[index].op < 0 or (
            self.need_set[machine] == MIXED and staffed_from(self, index, now) > now
        ):
            index = most_urgent(self, machine, now, kind).option
        if index < 0:
            continue
        if ShopKind is Coupled and waits_for_staff(self, machine, index, now):
            return
        op = self.candidates[index].op
        try_out(self, index, &work, &times, kind)
        if self.n_left[op] > 1 and ends_sooner_elsewhere(self, op, index, times.end, kind):
            withdraw(self, index)
            continue
        if ShopKind is Coupled:
            self.decoder.append_work(&work, &times)
            self.shop.name_resources(self.order, op, resources, work.n_needs)
        else:
            self.decoder.append(op, machine, times.end)
        take(self, op, index, now)
        wake(self, machine, now)
        return
    self.queues[machine].size = 0


cdef inline void try_out(
    Dispatcher self, int32_t index, Work* work, Times* times, ShopKind* kind
) noexcept nogil:
    """Set the option's end. In a coupled shop, also the rest of the work and of the times."""
    cdef const Candidate* candidate = &self.candidates[index]
    cdef int32_t op = candidate.op
    cdef int64_t setup, time
    if ShopKind is Coupled:
        work[0] = self.shop.work(op, index - self.shop.first_option[op], work.resources)
        setup = self.decoder.setup(op, work.machine)
        time = max(self.decoder.machine_free[work.machine], candidate.ready - setup)
        staff_soonest(self.shop, work, index, self.decoder.resource_free, time)
        self.decoder.stage(work, setup, times)
    else:
        times.end = self.decoder.trial(op, &self.shop.options[index], candidate.ready).end


cdef inline bint waits_for_staff(
    Dispatcher self, int32_t machine, int32_t index, int64_t now
) noexcept nogil:
    """If so, the machine is woken when they are there."""
    cdef int64_t time = staffed_from(self, index, now) if self.shop.needs.n_slots else now
    if not max(now, self.candidates[index].ready) < time < self.shop.horizon:
        return False
    wake(self, machine, time)
    return True


cdef inline int64_t staffed_from(Dispatcher self, int32_t index, int64_t now) noexcept nogil:
    """When each of the option's needs first has a resource that is free and open."""
    cdef int32_t resource, number = self.shop.needs.set_of_option[index]
    cdef const NeedSet* own = &self.shop.needs.sets[number]
    cdef const Calendar* calendar
    cdef Need need
    cdef int64_t time, soonest
    if self.staffed_at[number] != self.moment:
        self.staffed_at[number], self.staffed[number] = self.moment, now
        for need in own.needs[:own.count]:
            soonest = INT64_MAX if need.attended or self.shop.has_setups else now
            for resource in need.listed[:need.n_listed]:
                time = max(self.decoder.resource_free[resource], now)
                calendar = self.shop.resource_calendar[resource]
                if time < soonest:
                    soonest = min(soonest, open_from(calendar, time).start) if calendar else time
            self.staffed[number] = max(self.staffed[number], soonest)
    return self.staffed[number]


cdef inline Pick most_urgent(
    Dispatcher self, int32_t machine, int64_t now, ShopKind* kind
) noexcept nogil:
    """Among the top of the heap, which it clears of options that are out. Seldom none."""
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
        if ShopKind is Coupled and self.need_set[machine] == MIXED:
            start = max(start, staffed_from(self, index, now))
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
    return Pick(best, least)


cdef inline bint ends_sooner_elsewhere(
    Dispatcher self, int32_t op, int32_t chosen, int64_t end, ShopKind* kind
) noexcept nogil:
    cdef const Operation* option
    cdef int32_t index
    cdef int32_t resources[MAX_NEEDS]
    cdef int64_t surcharge = self.candidates[chosen].surcharge
    cdef Work work
    cdef Times times
    cdef double enough
    work.resources = resources
    for index in range(self.shop.first_option[op], self.shop.first_option[op + 1]):
        option = &self.shop.options[index]
        if index != chosen and self.candidates[index].op >= 0:
            enough = self.factors.patience * (self.n_queued[option.machine] - 1)
            enough -= self.factors.extra_work * (surcharge - self.candidates[index].surcharge)
            # The first test is cheap, and mostly spares the second.
            if end - self.decoder.machine_free[option.machine] - option.duration > enough:
                try_out(self, index, &work, &times, kind)
                if end - times.end > enough:
                    return True
    return False


cdef inline void withdraw(Dispatcher self, int32_t index) noexcept nogil:
    if self.candidates[index].op >= 0:
        self.n_left[self.candidates[index].op] -= 1
        self.n_queued[self.shop.options[index].machine] -= 1
        self.candidates[index].op = -1


cdef inline void take(Dispatcher self, int32_t op, int32_t chosen, int64_t now) noexcept nogil:
    cdef int32_t index, job = self.shop.options[chosen].job
    cdef const int32_t* use = self.shop.uses[job]
    self.order[self.n_placed] = op
    self.order[self.shop.data.n_operations + op] = chosen - self.shop.first_option[op]
    self.n_placed += 1
    self.moment += 1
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
