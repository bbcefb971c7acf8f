"""A schedule that grows by one operation at a time, at the end of each queue that it joins."""
cimport cython
from libc.stdint cimport INT64_MAX, int32_t, int64_t
from libc.string cimport memcpy

from jsscore.core.kernel.interface cimport Bank, Work, held
from jsscore.core.shop.calendar cimport next_break
from jsscore.core.shop.joint_calendar cimport (
    Joint, late_enough, reached, unbroken_start, work_through,
)
from jsscore.core.shop.shop cimport MAX_LIFTED, Shop
from jsscore.core.support.memory cimport Arena


@cython.final
cdef class Decoder:
    """With `lifting`, there are dummy machines for jobs that are taken out of the schedule."""

    def __cinit__(self, Shop shop not None, bint lifting=False):
        cdef int32_t n_jobs = shop.data.n_jobs, n_heads = n_jobs if shop.data.overlap else 0
        cdef int32_t n_machines = shop.data.n_machines + lifting * MAX_LIFTED
        self.shop, self.arena = shop, Arena()
        self.job_free = self.arena.ticks(n_jobs + n_heads + n_machines + shop.data.n_resources)
        self.job_head = self.job_free + n_heads
        self.machine_free = self.job_head + n_jobs
        self.resource_free = self.machine_free + n_machines
        self.last_family = self.arena.indices(n_machines)
        self.last_op = self.arena.indices(n_machines)
        self.reset()

    cdef void reset(self) noexcept nogil:
        cdef size_t machines = self.resource_free - self.machine_free, tick = sizeof(int64_t)
        memcpy(self.job_free, self.shop.data.release, self.shop.data.n_jobs * tick)
        memcpy(self.job_head, self.shop.data.release, self.shop.data.n_jobs * tick)
        memcpy(self.machine_free, self.shop.data.free, machines * tick)
        memcpy(self.resource_free, self.shop.needs.free, self.shop.data.n_resources * tick)
        memcpy(self.last_family, self.shop.first_family, machines * sizeof(int32_t))
        self.total_setup = self.shop.first_setup

    cdef void follow_all(self, int32_t* order, int64_t* starts) noexcept nogil:
        """Append a whole order. `starts` is by operation, and may be NULL."""
        cdef int32_t position
        cdef int64_t start
        for position in range(self.shop.data.n_operations):
            start = self.follow_any(order, position)
            if starts:
                starts[order[position]] = start

    cdef void stage(self, Work* work, int64_t setup, Times* times) noexcept nogil:
        """Where work would go in a coupled shop, with the members of its banks that fit best.

        kernel/coupled_pass.h does the same in every lane, and must give the same times.
        """
        cdef Joint joint
        cdef int32_t need
        cdef int64_t idle = self.machine_free[work.machine]
        times.ready = self.arrival(work.op)
        cdef int64_t ready = max(times.ready, idle)
        self.shop.join(&joint, work)
        if self.shop.data.overlap:
            ready = await_tails(self, &joint, work, ready, times)
        # When its resources are wanted. A break could put off a set-up that begins just in time, so
        # with calendars a set-up wants them as soon as the machine is free.
        cdef int64_t wanted = idle if setup and self.shop.data.hours else max(idle, ready - setup)
        cdef int64_t free = choose_members(self, work, setup, wanted, times)
        times.start = max(ready, free + setup)
        times.end = times.start + work.duration
        cdef bint pauses = False
        if joint.count and meets_a_break(&joint, free if setup else times.start, times.end):
            if setup:
                times.start = max(ready, work_through(&joint, -1, free, setup))
            pauses = joint.pausing and work.duration > 0
            if pauses:
                times.start = work_through(&joint, 0, times.start, 1) - 1
                times.end = reached(&joint, times.start, work.duration)
            else:
                times.start = unbroken_start(&joint, times.start, INT64_MAX)
                times.end = times.start + work.duration
        for need in range(work.n_needs):
            times.released[need] = NOT_HELD
            if setup or held(work, need):
                times.released[need] = after(&joint, work, times, held(work, need), pauses)
        times.head = times.end
        if self.shop.data.overlap and self.shop.data.overlap[work.op].head:
            times.head = after(&joint, work, times, self.shop.data.overlap[work.op].head, pauses)


cdef inline int64_t after(
    const Joint* joint, const Work* work, const Times* times, int64_t part, bint pauses
) noexcept nogil:
    """When this part of the work is done."""
    if part >= work.duration:
        return times.end
    return reached(joint, times.start, part) if pauses else times.start + part


cdef inline bint meets_a_break(const Joint* joint, int64_t begin, int64_t end) noexcept nogil:
    cdef int32_t index
    for index in range(joint.count):
        if next_break(joint.calendars[index], begin).begin < end:
            return True
    return False


cdef inline int64_t await_tails(
    Decoder self, const Joint* joint, const Work* work, int64_t ready, Times* times
) noexcept nogil:
    cdef const int32_t* part = self.shop.data.parts[work.op]
    if work.op > self.shop.first[work.job]:
        return await_tail(self, joint, work, work.op - 1, ready, times)
    while part and part[0] >= 0:
        ready = await_tail(self, joint, work, self.shop.first[part[0] + 1] - 1, ready, times)
        part += 1
    return ready


cdef inline int64_t await_tail(
    Decoder self, const Joint* joint, const Work* work, int32_t before, int64_t ready, Times* times
) noexcept nogil:
    """Put off `ready` until the tail of the work cannot begin before the one `before` is done."""
    cdef int64_t tail = self.shop.data.overlap[before].tail
    if not tail:
        return ready
    cdef int64_t done = self.job_free[self.shop.data.operations[before].job]
    cdef int64_t lead = max(work.duration - tail, 0), enough = max(ready, done - lead)
    if enough > ready and joint.pausing and work.duration and meets_a_break(joint, ready, done):
        enough = late_enough(joint, ready, enough, lead, done)
    times.ready = max(times.ready, min(done - lead, enough))
    return enough


cdef inline int64_t choose_members(
    Decoder self, Work* work, int64_t setup, int64_t wanted, Times* times
) noexcept nogil:
    """Of each bank, take the member that was free last by the time it is `wanted`, or else is free
    first. That leaves the others for operations that come later in the order but sooner in time.

    Returns when the machine and all of them are free.
    """
    cdef const int64_t* resource_free = self.resource_free
    cdef int64_t own, misfit, least, free = self.machine_free[work.machine]
    cdef int32_t need, earlier, member, best
    cdef Bank bank
    times.waited = -1
    for need in range(work.n_needs):
        best = work.resources[need]
        bank, least = self.shop.data.banks[best], INT64_MAX
        if bank.size > 1:
            for member in bank.members[:bank.size]:
                own = resource_free[member]
                # A late member's misfit is above `wanted`, so it ranks behind all that are free.
                misfit = own if own > wanted else wanted - own
                for earlier in range(need):
                    misfit = INT64_MAX if work.resources[earlier] == member else misfit
                best = member if misfit < least else best
                least = min(least, misfit)
            work.resources[need] = best
        if setup or held(work, need):
            own = resource_free[best]
            times.waited = need if own > wanted else times.waited
            free, wanted = max(free, own), max(wanted, own)
    return free


def decode(Shop shop not None, sequence):
    """A sequence's two totals, then its starts and completions as the bytes of 64-bit ticks."""
    cdef Decoder decoder = Decoder(shop)
    cdef int32_t* order = shop.read_order(decoder.arena, sequence)
    cdef bytearray buffer = bytearray(shop.data.n_operations * sizeof(int64_t))
    cdef int64_t* starts = <int64_t*><char*>buffer
    cdef int64_t totals[2]
    decoder.follow_all(order, starts)
    decoder.measure(order, totals)
    completions = (<char*>decoder.job_free)[:shop.data.n_jobs * sizeof(int64_t)]
    return totals[0], totals[1], buffer, completions
