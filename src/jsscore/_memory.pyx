"""Working memory that lives as long as its owner."""
cimport cython
from libc.stdint cimport int32_t, int64_t
from libc.stdlib cimport calloc, free

cdef enum:
    HEADER = 16


@cython.final
cdef class Arena:
    """Hands out zeroed blocks. Each is its own allocation, so that ASan sees an overrun."""

    def __dealloc__(self):
        cdef void** block
        while self.newest != NULL:
            block = self.newest
            self.newest = <void**>block[0]
            free(block)

    cdef void* take(self, size_t count, size_t size) except NULL:
        cdef void** block = <void**>calloc(HEADER + count * size, 1)
        if block == NULL:
            raise MemoryError()
        block[0] = self.newest
        self.newest = block
        return <char*>block + HEADER

    cdef int32_t* indices(self, size_t count) except NULL:
        return <int32_t*>self.take(count, sizeof(int32_t))

    cdef int64_t* ticks(self, size_t count) except NULL:
        return <int64_t*>self.take(count, sizeof(int64_t))
