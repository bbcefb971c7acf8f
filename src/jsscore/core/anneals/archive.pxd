cimport cython
from libc.stdint cimport int32_t, int64_t


cdef struct Entry:
    int64_t first
    int64_t second
    int32_t* order  # NULL for a point that was known before


@cython.final
cdef class Archive:
    # Invariant: `first` rises and `second` falls strictly along the entries.
    cdef Entry* entries
    cdef Py_ssize_t size
    cdef Py_ssize_t capacity
    cdef int32_t order_size

    cdef int insert(self, int64_t first, int64_t second, int32_t* order) except -1 nogil
    cdef int32_t* add(self, int64_t first, int64_t second, const int32_t* order) except NULL nogil

    cdef inline Py_ssize_t count_up_to(self, int64_t first) noexcept nogil:
        """How many entries are no worse than `first` in the first objective."""
        cdef Py_ssize_t half, low = 0, span = self.size
        while span > 1:
            half = span >> 1
            low += half if self.entries[low + half].first <= first else 0
            span -= half
        return low + (span == 1 and self.entries[low].first <= first)

    cdef inline bint wants(self, int64_t first, int64_t second) noexcept nogil:
        """Whether no entry matches or dominates the point."""
        cdef Py_ssize_t count = self.count_up_to(first)
        return count == 0 or self.entries[count - 1].second > second
