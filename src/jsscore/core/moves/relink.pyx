"""Path relinking: schedules on the way from one to another."""
from libc.stdint cimport int32_t, int64_t, uint64_t

from jsscore.core.kernel.interface cimport Operation
from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.memory cimport Arena
from jsscore.core.support.random cimport Random, below, seeded


cdef int32_t* positions(Shop shop, Arena arena, sequence) except NULL:
    cdef const int32_t* order = shop.read_order(arena, sequence)
    cdef int32_t* position = arena.indices(shop.data.n_operations)
    cdef int32_t index
    for index in range(shop.data.n_operations):
        position[order[index]] = index
    return position


cdef int64_t count_reversed(
    Shop shop, Arena arena, const int32_t* order, const int32_t* goal
) except -1:
    """The pairs that a machine takes in another order at the goal, counted by insertion sort."""
    cdef int32_t* queues = arena.indices(shop.data.n_operations)
    cdef int32_t* lengths = arena.indices(shop.data.n_machines)
    cdef int32_t* queue
    cdef int32_t op, machine, hole
    cdef int64_t count = 0
    with nogil:
        for op in order[:shop.data.n_operations]:
            machine = shop.data.operations[op].machine
            queue, hole = queues + shop.queue_start[machine], lengths[machine]
            while hole > 0 and queue[hole - 1] > goal[op]:
                queue[hole] = queue[hole - 1]
                hole -= 1
            queue[hole] = goal[op]
            count += lengths[machine] - hole
            lengths[machine] += 1
    return count


def relink(Shop shop not None, source, target, double share, uint64_t seed):
    """Chain `share` of the way from `source` to `target` by random swaps of neighbours.

    Only pairs that the two order differently are swapped, so every step is a valid schedule.
    """
    cdef Arena arena = Arena()
    cdef const Operation* operations = shop.data.operations
    cdef int32_t* order = shop.read_order(arena, source)
    cdef const int32_t* goal = positions(shop, arena, target)
    cdef Random random = seeded(seed, 0)
    cdef int32_t index, op, other
    if not 0 <= share <= 1:
        raise ValueError("share must be from 0 to 1")
    cdef int64_t swaps = <int64_t>(share * count_reversed(shop, arena, order, goal))
    with nogil:
        while swaps > 0:
            index = below(&random, shop.data.n_operations - 1)
            op, other = order[index], order[index + 1]
            if goal[op] > goal[other]:
                order[index], order[index + 1] = other, op
                swaps -= operations[op].machine == operations[other].machine
    return shop.write_sequence(order)
