cimport cython
from libc.stdint cimport int32_t, int64_t


@cython.final
cdef class Arena:
    cdef void** newest  # each block begins with a pointer to the one before it

    cdef void* take(self, size_t count, size_t size) except NULL
    cdef int32_t* indices(self, size_t count) except NULL
    cdef int64_t* ticks(self, size_t count) except NULL
    cdef void* copy(self, array, size_t count, size_t size) except NULL
    cdef int32_t* copy_indices(self, array, size_t count) except NULL
    cdef int64_t* copy_ticks(self, array, size_t count) except NULL
