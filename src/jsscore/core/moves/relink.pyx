"""Path relinking: schedules on the way from one to another."""
from libc.stdint cimport int32_t, int64_t, uint64_t

from jsscore.core.shop.shop cimport Shop
from jsscore.core.support.memory cimport Arena
from jsscore.core.support.random cimport Random, below, seeded, uniform


cdef int64_t count_reversed(
    Shop shop, Arena arena, const int32_t* order, const int32_t* goal, const int32_t* machines
) except -1:
    """The pairs that a machine takes in another order at the goal, counted by insertion sort."""
    cdef int32_t* queues = arena.indices(shop.queue_start[shop.data.n_machines])
    cdef int32_t* lengths = arena.indices(shop.data.n_machines)
    cdef int32_t* queue
    cdef int32_t op, machine, hole
    cdef int64_t count = 0
    with nogil:
        for op in order[:shop.data.n_operations]:
            machine = machines[op]
            queue, hole = queues + shop.queue_start[machine], lengths[machine]
            while hole > 0 and queue[hole - 1] > goal[op]:
                queue[hole] = queue[hole - 1]
                hole -= 1
            queue[hole] = goal[op]
            count += lengths[machine] - hole
            lengths[machine] += 1
    return count


def relink(Shop shop not None, source, target, double share, uint64_t seed):
    """Go `share` of the way from `source` to `target`, by its options and by swaps of neighbours.

    Only pairs that the two order differently are swapped, so every step is a valid schedule.
    """
    if not 0 <= share <= 1:
        raise ValueError("share must be from 0 to 1")
    cdef Arena arena = Arena()
    cdef int32_t index, op, other, count = shop.data.n_operations
    cdef int32_t* order = shop.read_order(arena, source)
    cdef int32_t* aimed_at = shop.read_order(arena, target)
    cdef int32_t* goal = arena.indices(count)  # by operation: its position there
    cdef int32_t* machines = arena.indices(count)
    cdef Random random = seeded(seed, 0)
    for op in range(count):
        goal[aimed_at[op]] = op
        if (shop.has_alternatives or shop.needs.n_slots) and uniform(&random) <= share:
            order[count + op] = aimed_at[count + op]
            shop.name_resources(order, op, shop.resources_in(aimed_at, op), shop.needs.n_slots)
        machines[op] = shop.option(op, order[count + op]).machine
    cdef int64_t swaps = <int64_t>(share * count_reversed(shop, arena, order, goal, machines))
    with nogil:
        while swaps > 0:
            index = below(&random, count - 1)
            op, other = order[index], order[index + 1]
            if goal[op] > goal[other]:
                order[index], order[index + 1] = other, op
                swaps -= machines[op] == machines[other]
    return shop.write_sequence(order)
