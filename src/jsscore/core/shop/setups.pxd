# Set-up times. Family 0 stands for the start, and table 0 is empty.
from libc.stdint cimport int32_t, int64_t


cdef struct Setups:
    int64_t n_families
    const int64_t* table  # by machine: where its keys begin
    const int64_t* keys   # in order; NULL if the times are few enough to be indexed by key
    const int64_t* times
    int32_t count


cdef inline int64_t setup_time(
    const Setups* setups, int32_t machine, int32_t before, int32_t after
) noexcept nogil:
    cdef int64_t key = setups.table[machine] + before * setups.n_families + after
    if setups.keys == NULL:
        return setups.times[key]
    cdef int32_t half, low = 0, span = setups.count
    while span > 1:
        half = span >> 1
        low += half if setups.keys[low + half] <= key else 0
        span -= half
    return setups.times[low] if setups.keys[low] == key else 0
