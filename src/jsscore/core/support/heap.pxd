# A binary heap of operations, the least key first and then the least number.
from libc.stdint cimport int32_t, int64_t


cdef struct Item:
    int64_t key
    int32_t op


cdef struct Heap:
    Item* items
    int32_t size


cdef inline bint precedes(Item a, Item b) noexcept nogil:
    return (a.key < b.key) | ((a.key == b.key) & (a.op < b.op))


cdef inline void sift_up(Heap* heap, int32_t hole, Item item) noexcept nogil:
    while hole > 0 and precedes(item, heap.items[(hole - 1) >> 1]):
        heap.items[hole] = heap.items[(hole - 1) >> 1]
        hole = (hole - 1) >> 1
    heap.items[hole] = item


cdef inline void push(Heap* heap, Item item) noexcept nogil:
    heap.size += 1
    sift_up(heap, heap.size - 1, item)


cdef inline void remove(Heap* heap, int32_t hole) noexcept nogil:
    cdef int32_t child = 2 * hole + 1
    heap.size -= 1
    cdef Item item = heap.items[heap.size]
    while child < heap.size:
        child += precedes(heap.items[child + 1], heap.items[child])
        if not precedes(heap.items[child], item):
            break
        heap.items[hole] = heap.items[child]
        hole, child = child, 2 * child + 1
    sift_up(heap, hole, item)


cdef inline int32_t pop(Heap* heap) noexcept nogil:
    cdef int32_t top = heap.items[0].op
    remove(heap, 0)
    return top
