# The part of a graph that only a coupled shop has: its resources' queues, and overlap.
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy

from jsscore.core.kernel.interface cimport Work
from jsscore.core.schedule.decoder cimport NOT_HELD, Decoder, Times
from jsscore.core.schedule.graph cimport Graph
from jsscore.core.support.memory cimport Arena


cdef inline int make_slots(Graph self, bint lifting) except -1:
    cdef Arena arena = self.arena
    cdef int32_t op, slot, count = self.none * self.shop.needs.n_slots
    self.decoder, self.no_slot = Decoder(self.shop, lifting), count
    self.works = <Work*>arena.take(self.none, sizeof(Work))
    self.head, self.waited = arena.ticks(self.none), arena.indices(self.none)
    self.holder, self.released = arena.indices(count + 1), arena.ticks(count + 1)
    self.slot_prev, self.slot_next = arena.indices(count + 1), arena.indices(count + 1)
    self.slot_before, self.last_slot = arena.indices(count), arena.indices(self.data.n_resources)
    for op in range(self.none):
        self.works[op] = self.shop.work_in(self.order, op)
    for slot in range(count):
        self.holder[slot] = slot // self.shop.needs.n_slots
    self.holder[count] = self.none
    if self.data.overlap:
        self.lag = <int64_t*>memcpy(arena.ticks(self.none), self.lag, self.none * sizeof(int64_t))
    return 0


cdef inline void rewind(Graph self, int32_t start) noexcept nogil:
    """Cut each resource's queue back to what stands before this position."""
    cdef int32_t resource, slot
    for resource in range(self.data.n_resources):
        slot = self.last_slot[resource] if start else self.no_slot
        while slot != self.no_slot and self.position[self.holder[slot]] >= start:
            slot = self.slot_before[slot]
        self.last_slot[resource], self.slot_next[slot] = slot, self.no_slot
        self.decoder.resource_free[resource] = max(
            self.released[slot], self.shop.needs.free[resource]
        )


cdef inline void decode_work(Graph self, Work* work) noexcept nogil:
    """The decoder is told only what this work depends on."""
    cdef Times times
    cdef int32_t need, op = work.op, in_job = self.job_prev[op]
    cdef const int32_t* part = self.data.parts[op]
    self.decoder.machine_free[work.machine] = self.free_after(work.machine, self.machine_prev[op])
    if in_job < self.none:
        hand_over(self, in_job, work.job)
    else:
        self.decoder.job_head[work.job] = self.data.release[work.job]
    while part and part[0] >= 0:
        hand_over(self, self.shop.first[part[0] + 1] - 1, part[0])
        part += 1
    self.decoder.stage(work, self.setup[op], &times)
    self.end[op], self.elapsed[op] = times.end, times.end - times.start
    self.head[op], self.done[op] = times.head, times.end + self.data.wait[op]
    self.done[in_job], self.waited[op] = times.ready, self.no_slot
    if in_job > self.none:
        self.end[in_job] = times.ready
    elif self.data.overlap and self.data.overlap[in_job].head:
        set_lag(self, in_job)
    if times.waited >= 0:
        self.waited[op] = self.last_slot[work.resources[times.waited]]
    for need in range(work.n_needs):
        link(self, self.slot(op, need), work.resources[need], times.released[need])


cdef inline void hand_over(Graph self, int32_t op, int32_t job) noexcept nogil:
    self.decoder.job_head[job] = self.head[op] + self.data.wait[op]
    self.decoder.job_free[job] = self.end[op] + self.data.wait[op]


cdef inline void set_lag(Graph self, int32_t op) noexcept nogil:
    cdef int64_t after_head = self.duration[op] - self.data.overlap[op].head
    cdef int64_t before_tail = self.duration[op + 1] - self.data.overlap[op].tail
    (<int64_t*>self.lag)[op] = self.data.wait[op] - max(min(after_head, before_tail), 0)


cdef inline void link(Graph self, int32_t slot, int32_t resource, int64_t released) noexcept nogil:
    """Put the slot at the end of the resource's queue."""
    cdef int32_t before = self.last_slot[resource]
    self.slot_prev[slot] = self.slot_next[slot] = self.no_slot
    self.released[slot] = released
    if released == NOT_HELD:
        return
    if self.data.banks[resource].size == 1 or self.waited[self.holder[slot]] == before:
        self.slot_prev[slot], self.slot_next[before] = before, slot
    self.slot_before[slot], self.last_slot[resource] = before, slot
    self.decoder.resource_free[resource] = released
