# Objectives as exact integer totals of the jobs' completion times.
from libc.stdint cimport int32_t, int64_t

from jsscore._kernel cimport (
    COUNT_LATE, FLOW, MAKESPAN, MAX_LATE, SUM_EARLY, SUM_LATE, Objective,
)


cdef inline int64_t total(
    const Objective* objective, const int64_t* completion, int32_t n_jobs
) noexcept nogil:
    cdef const int64_t* date = objective.date
    cdef int64_t result = 0
    cdef int32_t job
    if objective.form == FLOW:
        for job in range(n_jobs):
            result += completion[job]
        return result - objective.date_sum
    if is_maximum(objective):
        for job in range(n_jobs):
            result = max(result, completion[job] - date[job])
    elif objective.form == SUM_LATE:
        for job in range(n_jobs):
            result += objective.weight[job] * max(completion[job] - date[job], 0)
    elif objective.form == COUNT_LATE:
        for job in range(n_jobs):
            result += completion[job] > date[job]
    else:
        for job in range(n_jobs):
            result += objective.weight[job] * max(date[job] - completion[job], 0)
    return result


cdef inline bint is_maximum(const Objective* objective) noexcept nogil:
    return objective.form == MAKESPAN or objective.form == MAX_LATE


cdef inline bint is_regular(const Objective* objective) noexcept nogil:
    """Whether finishing a job sooner never hurts."""
    return objective.form != SUM_EARLY


cdef inline bint is_charged(
    const Objective* objective, int32_t job, int64_t completion, int64_t current
) noexcept nogil:
    """Whether finishing this job sooner can lower a regular objective's `current` total."""
    cdef int64_t late = completion - objective.date[job]
    return late > 0 and (late == current or not is_maximum(objective))
