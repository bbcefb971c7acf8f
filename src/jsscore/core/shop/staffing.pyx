"""Ways to fill in the resources of a piece of work. They must be different, and workable."""
from libc.stdint cimport INT64_MAX, int32_t, int64_t
from libc.string cimport memcpy

from jsscore.core.kernel.interface cimport Need, Bank, Work, held
from jsscore.core.shop.calendar cimport Calendar, fit
from jsscore.core.shop.needs cimport is_among
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.random cimport Random, below


cdef bint substitute(Shop shop, Work* work, int32_t need, int32_t resource) noexcept nogil:
    """Meet one need from this resource's bank instead. False, with no change, if that cannot be."""
    cdef Bank bank = shop.data.banks[resource]
    cdef int32_t member, present = work.resources[need]
    if bank.members == shop.data.banks[present].members:
        return False
    for member in bank.members[:bank.size]:
        if not is_among(member, work.resources, work.n_needs):
            work.resources[need] = member
            if shop.resource_calendar[member] == shop.resource_calendar[present] or (
                shop.is_workable(work)
            ):
                return True
            break
    work.resources[need] = present
    return False


cdef bint staff_at_random(Shop shop, Work* work, Random* random) noexcept nogil:
    """False if the draw is not valid. It reaches what no change of a single need does."""
    cdef int32_t need
    for need in range(work.n_needs):
        work.resources[need] = work.needs[need].listed[below(random, work.needs[need].n_listed)]
        if is_among(work.resources[need], work.resources, need):
            return False
    return shop.is_workable(work)


cdef void take_over(Shop shop, Work* work, int32_t option, const Work* present) noexcept nogil:
    """On another option of the same operation, with its present resources as far as they fit."""
    cdef int32_t need
    use_proven(shop, work, option)
    for need in range(min(work.n_needs, present.n_needs)):
        if is_among(present.resources[need], work.needs[need].listed, work.needs[need].n_listed):
            substitute(shop, work, need, present.resources[need])


cdef void staff_soonest(
    Shop shop, Work* work, int32_t option, const int64_t* free, int64_t time
) noexcept nogil:
    """For each need in turn, the resource that is first through with work from this time on.

    Of equally quick ones it takes the first, and a need lists those first that others want least.
    """
    cdef const Need* own
    cdef const Calendar* calendar
    cdef int32_t need, resource
    cdef int64_t end, least, length
    for need in range(work.n_needs):
        own, least, length = &work.needs[need], INT64_MAX, max(held(work, need), 1)
        for resource in own.listed[:own.n_listed]:
            end, calendar = max(free[resource], time) + length, shop.resource_calendar[resource]
            if end < least and calendar:
                end = fit(calendar, end - length, length, True).end
            if end < least and not is_among(resource, work.resources, need):
                least, work.resources[need] = end, resource
        if least == INT64_MAX:
            use_proven(shop, work, option)
            return
    if not shop.is_workable(work):
        use_proven(shop, work, option)


cdef inline void use_proven(Shop shop, Work* work, int32_t option) noexcept nogil:
    if work.n_needs:
        memcpy(work.resources, shop.needs_of(option).proven, work.n_needs * sizeof(int32_t))
