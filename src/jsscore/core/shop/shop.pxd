cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memcpy

from jsscore.core.kernel.interface cimport (
    CHANGES, SETUPS, Hours, Objective, Operation, ShopData, Work, held, total,
)
from jsscore.core.shop.calendar cimport Calendar
from jsscore.core.shop.joint_calendar cimport Joint, can_work
from jsscore.core.shop.needs cimport Needs, NeedSet
from jsscore.core.shop.setups cimport Setups
from jsscore.core.support.memory cimport Arena

cdef enum:
    MAX_LIFTED = 16  # jobs that are off the machines at one time; each has a dummy machine
    NEW = -1         # the old machine of an operation that a replan's old plan lacks


cdef struct OldPlace:  # of an operation in that plan
    int64_t machine
    int64_t before


@cython.final
cdef class Shop:
    cdef Arena arena
    cdef ShopData data          # its operations are on their first options
    cdef bint has_alternatives
    cdef bint has_setups
    cdef bint has_assembly
    cdef int32_t order_size     # the operations, then each one's choice, then its slots
    cdef int32_t* first         # each job's first operation, then the number of operations
    cdef int32_t* first_option  # the same for the operations' options
    cdef int32_t* queue_start   # the same for the machines, were options grouped by machine
    cdef Operation* options
    cdef int64_t* shortest      # by operation: its least duration
    cdef int64_t* remaining     # by operation: the least time from its end until its job is done
    cdef int32_t* family        # by operation, and then 0 for none
    cdef const int32_t** uses   # by job: NULL, or the jobs that it is a part of and then -1
    cdef const Calendar** calendar  # by machine
    cdef Setups setups
    cdef int32_t* first_family  # by machine: the one that it is set up for at first
    cdef int64_t first_setup    # the set-up time that is spent by then
    cdef int64_t last_free      # when the last machine is first free
    cdef int64_t horizon
    cdef Needs needs
    cdef const Calendar** resource_calendar
    cdef int64_t common_period  # of the resources' calendars and the machines'
    cdef uint8_t* meets_overlap  # by operation: it may be overlapped, or overlap another
    cdef OldPlace* old_places   # by operation and for none; NULL unless an objective counts changes

    cdef int set_routes(self, arrays) except -1
    cdef int set_setups(self, arrays) except -1
    cdef int set_assembly(self, parts, uses) except -1
    cdef int set_overlap(self, overlap) except -1
    cdef const Hours* set_calendars(
        self, calendars, const Calendar** owned, int32_t count
    ) except NULL
    cdef int set_objective(self, Objective* objective, terms) except -1
    cdef int set_old_places(self, places) except -1
    cdef int32_t* read_order(self, Arena arena, sequence) except NULL
    cdef int check_resources(self, const Work* work) except -1
    cdef object write_sequence(self, const int32_t* order)

    cdef inline int32_t n_options(self, int32_t op) noexcept nogil:
        return self.first_option[op + 1] - self.first_option[op]

    cdef inline const Operation* option(self, int32_t op, int32_t choice) noexcept nogil:
        return &self.options[self.first_option[op] + choice]

    cdef inline int32_t n_parts(self, int32_t job) noexcept nogil:
        cdef const int32_t* parts = self.data.parts[self.first[job]]
        cdef int32_t count = 0
        while parts and parts[count] >= 0:
            count += 1
        return count

    cdef inline const NeedSet* needs_of(self, int32_t option) noexcept nogil:
        return &self.needs.sets[self.needs.set_of_option[option] if self.needs.n_slots else 0]

    cdef inline int32_t* resources_in(self, int32_t* order, int32_t op) noexcept nogil:
        return order + 2 * self.data.n_operations + <size_t>op * self.needs.n_slots

    cdef inline void name_resources(
        self, int32_t* order, int32_t op, const int32_t* resources, int32_t count
    ) noexcept nogil:
        memcpy(self.resources_in(order, op), resources, count * sizeof(int32_t))

    cdef inline Work work(self, int32_t op, int32_t choice, int32_t* resources) noexcept nogil:
        cdef const Operation* option = self.option(op, choice)
        cdef const NeedSet* own = self.needs_of(self.first_option[op] + choice)
        return Work(
            option.duration, own.needs, resources, op, option.job, option.machine, own.count
        )

    cdef inline Work work_in(self, int32_t* order, int32_t op) noexcept nogil:
        return self.work(op, order[self.data.n_operations + op], self.resources_in(order, op))

    cdef inline void join(self, Joint* joint, const Work* work) noexcept nogil:
        """Gather the calendars of its machine and its resources."""
        cdef int32_t need
        joint.count, joint.pausing, joint.period = 0, True, self.common_period
        if not self.data.hours:
            return
        joint.calendars[0], joint.until[0] = self.calendar[work.machine], work.duration
        joint.count = joint.calendars[0] != NULL
        joint.pausing = self.data.hours[work.machine].pausing
        for need in range(work.n_needs):
            joint.calendars[joint.count] = self.resource_calendar[work.resources[need]]
            joint.until[joint.count] = held(work, need)
            joint.count += joint.calendars[joint.count] != NULL

    cdef inline bint is_workable(self, const Work* work) noexcept nogil:
        cdef Joint joint
        self.join(&joint, work)
        return not joint.count or can_work(&joint)

    cdef inline int64_t option_term(self, int side, int32_t op, int32_t choice) noexcept nogil:
        """For an objective that sums over the options. A lifted operation adds nothing."""
        if choice < 0:
            return 0
        return self.data.objectives[side].by_option[self.first_option[op] + choice]

    cdef inline bint is_changed(self, int32_t op, int32_t machine, int32_t before) noexcept nogil:
        """Whether it counts as changed on this machine, behind `before`. A lifted one does not."""
        cdef OldPlace old = self.old_places[op]
        return (old.machine != NEW) & (machine < self.data.n_machines) & (
            (machine != old.machine) | (before != old.before)
        )

    cdef inline int64_t count_changes(self, const int32_t* order, int32_t* last) noexcept nogil:
        """`last` is room for an operation on each machine."""
        cdef int32_t op, machine, none = self.data.n_operations
        cdef int64_t count = 0
        if self.old_places:
            for machine in range(self.data.n_machines):
                last[machine] = none
            for op in order[:none]:
                machine = self.option(op, order[none + op]).machine
                count += self.is_changed(op, machine, last[machine])
                last[machine] = op
        return count

    cdef inline void measure(
        self, const int32_t* order, const int64_t* completion, int64_t setups, int64_t changes,
        int64_t* totals,
    ) noexcept nogil:
        """Both totals of a schedule, which has this much set-up time and so many changes."""
        cdef const Objective* objective
        cdef int32_t op, side, count = self.data.n_operations
        for side in range(2):
            objective = &self.data.objectives[side]
            totals[side] = total(objective, completion, self.data.n_jobs)
            totals[side] += setups if objective.form == SETUPS else 0
            totals[side] += changes if objective.form == CHANGES else 0
            for op in range(count if objective.by_option else 0):
                totals[side] += self.option_term(side, op, order[count + op])
