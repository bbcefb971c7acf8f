# Copies of the numbers that Python hands in, refused if they are out of range.
from libc.stdint cimport int32_t, int64_t

from jsscore.core.support.memory cimport Arena


cdef inline int32_t within(int32_t index, int32_t count) except -1:
    if not 0 <= index < count:
        raise ValueError("a job, a machine or a resource is out of range")
    return index


cdef inline int64_t* copy_within(Arena arena, array, Py_ssize_t count, int64_t most) except NULL:
    cdef int64_t* values = arena.copy_ticks(array, count)
    for value in values[:count]:
        if not 0 <= value <= most:
            raise ValueError("a number or a time is out of range")
    return values


cdef inline const int32_t* copy_numbers(Arena arena, numbers, int32_t count) except NULL:
    """Of jobs or resources, of which there are so many. The copy ends with -1."""
    cdef int32_t* copy = arena.indices(len(numbers) + 1)
    for index in range(len(numbers)):
        copy[index] = within(numbers[index], count)
    copy[len(numbers)] = -1
    return copy
