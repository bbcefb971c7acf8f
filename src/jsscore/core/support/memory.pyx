"""Working memory that lives as long as its owner."""
cimport cython
from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBUF_FORMAT, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport int32_t, int64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy, strpbrk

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

    cdef void* copy(self, array, size_t count, size_t size) except NULL:
        """Of an array of signed integers, bytewise, since an unpickled one can be misaligned.

        Typed memoryviews would do the same, and triple the time that each module takes to compile.
        """
        cdef Py_buffer view
        PyObject_GetBuffer(array, &view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT)
        try:
            if <size_t>view.itemsize != size or not strpbrk(view.format, b"ilq"):
                raise TypeError(f"expected integers of {size} bytes")
            if <size_t>view.len != count * size:
                raise ValueError(f"expected {count} values")
            copy = self.take(count, size)
            return memcpy(copy, view.buf, count * size) if count else copy
        finally:
            PyBuffer_Release(&view)

    cdef int32_t* copy_indices(self, array, size_t count) except NULL:
        return <int32_t*>self.copy(array, count, sizeof(int32_t))

    cdef int64_t* copy_ticks(self, array, size_t count) except NULL:
        return <int64_t*>self.copy(array, count, sizeof(int64_t))
