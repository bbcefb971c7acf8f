cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore.core.kernel.interface cimport Bank, ShopData, Work
from jsscore.core.schedule.decoder cimport Decoder
from jsscore.core.shop.setups cimport setup_time
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.memory cimport Arena


cdef struct Insertion:
    # An operation takes one of its options, between two neighbours on that machine.
    int32_t op
    int32_t choice
    int32_t before
    int32_t after
    # Where a coupled shop's move says more, and otherwise -1 and NULL:
    int32_t target  # its new position in the order
    const int32_t* resources


cdef struct Gap:  # between two neighbours in a queue
    int32_t before
    int32_t after


cdef inline Insertion between(
    int32_t op, int32_t choice, int32_t before, int32_t after
) noexcept nogil:
    return Insertion(op, choice, before, after, -1, NULL)


@cython.final
cdef class Graph:
    # Arrays by operation have further nodes, so that no loop tests for a missing neighbour:
    # `none`, which ends at 0, then one before each job, which ends when that can begin, and then
    # one after each job.
    cdef Shop shop
    cdef ShopData data         # the shop's, with the present choices and set-ups
    cdef Arena arena
    cdef int32_t none
    cdef int32_t n_nodes
    cdef int32_t* order
    cdef int32_t* choice       # the rest of `order`; -1 - k puts an operation on dummy machine k
    cdef int32_t* position
    cdef int32_t* job_prev
    cdef int32_t* job_next
    cdef int32_t* machine_prev
    cdef int32_t* machine_next
    cdef int32_t* queue_first  # by machine
    cdef int32_t* queue_last
    cdef int64_t* duration
    cdef int64_t* end
    cdef int64_t* elapsed      # from start to end; `duration` itself in a plain shop
    cdef int64_t* done         # after its wait; likewise `end` itself
    cdef const int64_t* lag    # from its end until its job goes on: the wait, less any overlap
    cdef int64_t* setup
    cdef int64_t* completion   # by job
    cdef int32_t unchanged     # the positions before this one, since a reader last raised it
    cdef int64_t makespan
    cdef int64_t total_setup
    cdef int64_t n_changes     # from a replan's old plan, where an objective counts them
    cdef int64_t totals[2]

    # In a coupled shop, resources serve operations in the order of `order`. So their queues follow
    # from decoding, and no move can close a cycle through them. A queue links slots. In a bank, it
    # links only those where one operation waited for the other, since any member could do the rest.
    # With overlap, `done` of an operation that has a successor is when that one is ready.
    cdef Decoder decoder
    cdef Work* works           # by operation
    cdef int64_t* head         # by operation: when its head is done
    cdef int32_t* waited       # by operation: the slot that held it up, or `no_slot`
    cdef int32_t no_slot
    cdef int32_t* holder       # by slot: its operation
    cdef int64_t* released     # by slot
    cdef int32_t* slot_prev
    cdef int32_t* slot_next
    cdef int32_t* slot_before  # as `slot_prev`, but with all links of a bank's member
    cdef int32_t unsorted      # the first position that sorting has changed since it was decoded
    cdef int32_t* last_slot    # by resource

    cdef int32_t* carried      # room for `shift`
    cdef int64_t* marks        # by job, then by machine: equal to `stamp` when marked
    cdef int64_t stamp

    cdef void load(self, const int32_t* order) noexcept nogil
    cdef void decode(self, int32_t start) noexcept nogil
    cdef void rewrite(self, int32_t* order, const Insertion* move) noexcept nogil
    cdef void insert(self, const Insertion* move) noexcept nogil
    cdef void sort_by_start(self) noexcept nogil
    cdef void rechoose_members(self) noexcept nogil
    cdef void replay(self, Decoder decoder, int32_t start, int32_t stop) noexcept nogil
    cdef int32_t last_in_job_before(self, int32_t op) noexcept nogil
    cdef int32_t first_in_job_after(self, int32_t op) noexcept nogil
    cdef Gap gap_at(
        self, int32_t machine, int32_t position, int32_t op, int32_t* cursor
    ) noexcept nogil

    cdef inline int64_t start(self, int32_t op) noexcept nogil:
        return self.end[op] - self.elapsed[op]

    cdef inline int32_t machine(self, int32_t op) noexcept nogil:
        return self.data.operations[op].machine

    cdef inline int64_t setup_between(
        self, int32_t machine, int32_t before, int32_t after
    ) noexcept nogil:
        if after == self.none:
            return 0
        cdef int32_t family = self.shop.family[before]
        if before == self.none:
            family = self.shop.first_family[machine]
        return setup_time(&self.shop.setups, machine, family, self.shop.family[after])

    cdef inline bint is_changed(self, int32_t op) noexcept nogil:
        return op != self.none and self.shop.is_changed(op, self.machine(op), self.machine_prev[op])

    cdef inline int32_t added_changes(self, const Insertion* move) noexcept nogil:
        """Its operation, the one that closes the gap and the one behind the landing may change."""
        cdef int32_t op = move.op, gap = self.machine_next[op]
        cdef int32_t machine = self.shop.option(op, move.choice).machine
        return (
            self.shop.is_changed(op, machine, move.before) - self.is_changed(op)
            + self.shop.is_changed(gap, self.machine(op), self.machine_prev[op])
            - self.is_changed(gap)
            + self.shop.is_changed(move.after, machine, op)
            - self.shop.is_changed(move.after, machine, move.before)
        )

    cdef inline int64_t free_after(self, int32_t machine, int32_t before) noexcept nogil:
        return max(self.end[before], self.data.free[machine])

    cdef inline Insertion passing(self, int32_t op, int32_t past) noexcept nogil:
        """The move that puts `op` just beyond `past` on their machine."""
        cdef int32_t choice = self.choice[op]
        if self.position[op] < self.position[past]:
            return between(op, choice, past, self.machine_next[past])
        return between(op, choice, self.machine_prev[past], past)

    cdef inline int32_t target(self, const Insertion* move) noexcept nogil:
        """The position that a move takes its operation to."""
        cdef int32_t source = self.position[move.op]
        if move.target >= 0:
            return move.target
        if move.before != self.none and self.position[move.before] > source:
            return self.position[move.before]
        return min(self.position[move.after], source)

    cdef inline int32_t last_in_job(self, int32_t op) noexcept nogil:
        """What its job makes it wait for: an operation, or else the node of its release."""
        cdef const int32_t* part = self.data.parts[op]
        while part and part[0] >= 0:
            if self.completion[part[0]] >= self.done[self.job_prev[op]]:
                return self.shop.first[part[0] + 1] - 1
            part += 1
        return self.job_prev[op]

    cdef inline int32_t cause(self, int32_t op, bint tie) noexcept nogil:
        """The node that holds it up in a coupled shop. `tie` picks the machine over the job."""
        cdef int32_t before = self.machine_prev[op]
        if self.waited[op] != self.no_slot:
            if self.released[self.waited[op]] + self.setup[op] > self.done[self.job_prev[op]]:
                return self.holder[self.waited[op]]
        if before != self.none and (
            self.end[before] + self.setup[op] + tie > self.done[self.job_prev[op]]
        ):
            return before
        return self.last_in_job(op)

    cdef inline int32_t slot(self, int32_t op, int32_t need) noexcept nogil:
        return op * self.shop.needs.n_slots + need

    cdef inline bint waits_for_bank(self, int32_t op, int32_t need) noexcept nogil:
        cdef bint has_several = self.data.banks[self.works[op].resources[need]].size > 1
        return has_several and self.slot_prev[self.slot(op, need)] != self.no_slot

    cdef inline bint competes(self, const Work* work, int32_t other) noexcept nogil:
        """Whether the two want one resource, or one bank that has kept either waiting."""
        cdef const Work* rival = &self.works[other]
        cdef int32_t one, two
        cdef Bank bank
        for one in range(work.n_needs):
            bank = self.data.banks[work.resources[one]]
            for two in range(rival.n_needs):
                if bank.members == self.data.banks[rival.resources[two]].members and (
                    bank.size == 1 or min(self.waited[work.op], self.waited[other]) < self.no_slot
                ):
                    return True
        return False

    cdef inline Gap gap_past(self, int32_t other, int32_t step, int32_t op) noexcept nogil:
        """On its machine, behind `other` for a `step` of 1, or else ahead. `op` does not count."""
        cdef const int32_t* links = self.machine_next if step > 0 else self.machine_prev
        cdef int32_t beyond = links[op] if links[other] == op else links[other]
        return Gap(other, beyond) if step > 0 else Gap(beyond, other)
