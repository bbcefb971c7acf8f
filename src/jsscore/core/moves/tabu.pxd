# Short-term memory: two operations that a move has just reordered stay so for a few steps, and
# one that has left a machine or a resource stays off it.
from libc.stdint cimport int32_t, int64_t, uint32_t

from jsscore.core.kernel.interface cimport Work
from jsscore.core.schedule.graph cimport Graph, Insertion
from jsscore.core.support.random cimport Random, below


cdef struct Tabu:
    int64_t* until   # by pair of operations, hashed; a collision only forbids a little more
    uint32_t shift
    int64_t step
    int32_t shortest  # and longest number of steps for which a move stands
    int32_t longest


cdef inline Tabu new_tabu(Graph graph, parameters) except *:
    # Few pairs are forbidden at a time, so a table that stays in the cache is enough.
    return Tabu(graph.arena.ticks(1 << 10), 32 - 10, 0, parameters.tenure[0], parameters.tenure[1])


cdef inline int64_t* slot(const Tabu* tabu, int32_t earlier, int32_t later) noexcept nogil:
    cdef uint32_t key = <uint32_t>earlier * 0x9E3779B1U + <uint32_t>later * 0x85EBCA77U
    return &tabu.until[key >> tabu.shift]


cdef inline bint forbids(const Tabu* tabu, int32_t earlier, int32_t later) noexcept nogil:
    """Whether `earlier` may not be put back before `later`."""
    return slot(tabu, earlier, later)[0] > tabu.step


cdef inline bint forbids_move(const Tabu* tabu, Graph graph, const Insertion* move) noexcept nogil:
    cdef int32_t op = move.op, other = op
    if move.target >= 0:
        return forbids_relocation(tabu, graph, move)
    if move.choice != graph.choice[op]:
        return forbids(tabu, op, ~move.choice)
    cdef bint forward = graph.position[op] < graph.position[move.after]
    while other != (move.before if forward else move.after):
        other = graph.machine_next[other] if forward else graph.machine_prev[other]
        if forbids(tabu, other, op) if forward else forbids(tabu, op, other):
            return True
    return False


cdef inline void remember(
    Tabu* tabu, Graph graph, const Insertion* move, Random* random
) noexcept nogil:
    """Call before the move is made. It ends a step."""
    tabu.step += 1
    cdef int64_t tenure = tabu.shortest + below(random, tabu.longest + 1 - tabu.shortest)
    cdef int32_t op = move.op, other = op
    if move.target >= 0:
        remember_relocation(tabu, graph, move, tabu.step + tenure)
        return
    if move.choice != graph.choice[op]:
        slot(tabu, op, ~graph.choice[op])[0] = tabu.step + tenure
        return
    cdef bint forward = graph.position[op] < graph.position[move.after]
    while other != (move.before if forward else move.after):
        other = graph.machine_next[other] if forward else graph.machine_prev[other]
        if forward:
            slot(tabu, op, other)[0] = tabu.step + tenure
        else:
            slot(tabu, other, op)[0] = tabu.step + tenure


cdef inline bint forbids_relocation(
    const Tabu* tabu, Graph graph, const Insertion* move
) noexcept nogil:
    cdef int32_t position, op = move.op, way = way_of(graph, op, move.choice, move.resources)
    if way != way_of(graph, op, graph.choice[op], NULL):
        return forbids(tabu, op, ~way)
    for position in range(graph.position[op] + 1, move.target + 1):
        if forbids(tabu, graph.order[position], op):
            return True
    for position in range(move.target, graph.position[op]):
        if forbids(tabu, op, graph.order[position]):
            return True
    return False


cdef inline void remember_relocation(
    Tabu* tabu, Graph graph, const Insertion* move, int64_t until
) noexcept nogil:
    cdef int32_t position, op = move.op, way = way_of(graph, op, graph.choice[op], NULL)
    if way != way_of(graph, op, move.choice, move.resources):
        slot(tabu, op, ~way)[0] = until
        return
    for position in range(graph.position[op] + 1, move.target + 1):
        if are_rivals(graph, op, graph.order[position]):
            slot(tabu, op, graph.order[position])[0] = until
    for position in range(move.target, graph.position[op]):
        if are_rivals(graph, op, graph.order[position]):
            slot(tabu, graph.order[position], op)[0] = until


cdef inline bint are_rivals(Graph graph, int32_t op, int32_t other) noexcept nogil:
    return graph.machine(op) == graph.machine(other) or graph.competes(&graph.works[op], other)


cdef inline int32_t way_of(
    Graph graph, int32_t op, int32_t choice, const int32_t* resources
) noexcept nogil:
    """A hash of an option and the banks of its resources. NULL stands for the present ones."""
    cdef uint32_t way = choice
    cdef Work work = graph.shop.work(op, choice, graph.works[op].resources)
    cdef int32_t resource
    for resource in (resources if resources else work.resources)[:work.n_needs]:
        way = way * 0x01000193U + graph.data.banks[resource].members[0] * 10007U
    return way & 0x7FFFFFFF
