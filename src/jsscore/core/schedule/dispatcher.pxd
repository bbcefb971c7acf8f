cimport cython
from libc.stdint cimport int32_t, int64_t

from jsscore.core.schedule.decoder cimport Decoder
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.heap cimport Heap


cdef struct Factors:
    # The least priority goes first. An option's priority rises by these factors for each tick of:
    double setup
    double priced_setup  # the same, times its machine's price
    double idleness      # that it causes its machine
    double slack         # that its job has
    double extra_work    # its surcharge: mostly by how much it is slower than the quickest option
    # These are in ticks:
    double next_queue  # for each operation in the queue of its job's next machine
    double look_ahead  # an operation is considered this long before it is ready
    double patience    # by which each operation in another machine's queue is thought to delay it


cdef struct Candidate:
    # What a machine needs to know of an option in its queue.
    double priority  # its operation's
    int64_t ready
    int64_t duration
    int64_t surcharge
    int64_t latest   # start, for its job to be on time
    int32_t op
    int32_t family
    int32_t next_machine  # the quickest for its job's next operation; a dummy after the last


cdef struct Pick:
    int32_t option  # or -1
    double priority


@cython.final
cdef class Dispatcher:
    cdef Shop shop
    cdef Decoder decoder
    cdef Factors factors
    cdef double* priority       # by operation
    cdef const int64_t* price   # by machine: how scarce its time is, in thousandths
    cdef int32_t view           # how much of a queue a machine looks at
    cdef int32_t* order
    cdef int32_t n_placed
    cdef Heap events            # by time: an operation arrives (-1 - op), or a machine is free
    cdef Heap* queues           # of options, by machine
    cdef Candidate* candidates  # by option; its `op` is -1 once it is out
    cdef int32_t* n_left        # by operation: its options that are still in
    cdef int32_t* n_queued      # the same by machine
    cdef int32_t* n_missing     # by job: its parts that are not placed yet
    cdef int64_t* alarm         # by machine: the time of its event that counts, or ASLEEP
    cdef Heap contenders        # the machines that want resources now, the most urgent first
    cdef Pick* waiting_for      # by machine: a choice that stands until it is staffed
    cdef int32_t* need_set      # by machine: that of all its options, or MIXED
    cdef int64_t* staffed       # by set of needs: when they can be met,
    cdef int64_t* staffed_at    # and the `moment` for which that holds
    cdef int64_t moment         # counts the changes of the time and of the schedule

    cdef void run(self) noexcept nogil
