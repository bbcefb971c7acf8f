"""The non-dominated schedules that one anneal has met."""
cimport cython
from libc.stdint cimport int32_t, int64_t
from libc.stdlib cimport free, malloc, realloc
from libc.string cimport memcpy, memmove


@cython.final
cdef class Archive:
    def __dealloc__(self):
        for index in range(self.size):
            free(self.entries[index].order)
        free(self.entries)

    cdef int insert(self, int64_t first, int64_t second, int32_t* order) except -1 nogil:
        """Take over `order`, for a point that `wants` accepts, and drop what it dominates."""
        cdef Entry* grown
        if self.size == self.capacity:
            grown = <Entry*>realloc(self.entries, (2 * self.capacity + 32) * sizeof(Entry))
            if grown == NULL:
                free(order)
                with gil:
                    raise MemoryError()
            self.entries, self.capacity = grown, 2 * self.capacity + 32
        cdef Py_ssize_t place = self.count_up_to(first)
        if place > 0 and self.entries[place - 1].first == first:
            place -= 1
        cdef Py_ssize_t kept = place
        while kept < self.size and self.entries[kept].second >= second:
            free(self.entries[kept].order)
            kept += 1
        memmove(self.entries + place + 1, self.entries + kept, (self.size - kept) * sizeof(Entry))
        self.size += 1 - (kept - place)
        self.entries[place] = Entry(first, second, order)
        return 0

    cdef int32_t* add(self, int64_t first, int64_t second, const int32_t* order) except NULL nogil:
        """Insert a copy of `order`, and return it so that a move can still be applied to it."""
        cdef int32_t* copy = <int32_t*>malloc(self.order_size * sizeof(int32_t))
        if copy == NULL:
            with gil:
                raise MemoryError()
        memcpy(copy, order, self.order_size * sizeof(int32_t))
        self.insert(first, second, copy)
        return copy
