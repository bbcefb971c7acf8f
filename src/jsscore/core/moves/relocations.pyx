"""The moves that the vector pass scores in a coupled shop.

An operation goes to another place in the order, between its job's neighbours, perhaps with another
option or resource. That place decides its turn on its machine and with each of its resources at
once, so no cycle can arise. The order is kept sorted by start, so that a place stands for a time.
"""
cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcpy, memset

from jsscore.core.kernel.interface cimport MAX_NEEDS, Move, Need, Relocation, Work
from jsscore.core.moves.neighbours cimport Neighbours
from jsscore.core.schedule.graph cimport Gap, Graph, Insertion
from jsscore.core.shop.staffing cimport (
    has_choice, staff_at_random, staff_soonest, substitute, take_over,
)
from jsscore.core.support.random cimport below, draw

cdef enum:
    MOST_OPTIONS = 4  # that an operation tries in one turn, besides its present one


@cython.final
cdef class Relocations(Neighbours):
    def __cinit__(self, Graph graph, int32_t capacity, *_):
        self.is_critical = <uint8_t*>graph.arena.take(graph.n_nodes, 1)
        self.relocations = <Relocation*>graph.arena.take(capacity, sizeof(Relocation))
        self.resources = graph.arena.indices(<size_t>capacity * graph.shop.needs.n_slots)
        self.resource_free = graph.arena.ticks(graph.data.n_resources)

    cdef void find_critical(self) noexcept nogil:
        cdef int32_t position, op, job
        cdef uint64_t ties = draw(&self.random)
        self.graph.sort_by_start()
        self.graph.rechoose_members()
        memset(self.is_critical, self.all_critical, self.graph.n_nodes)
        self.mark_charged_jobs()
        for job in range(self.graph.data.n_jobs):
            op = self.graph.shop.first[job + 1] - 1
            self.is_critical[op] |= self.critical_by_job[op]
        self.n_critical = 0
        for position in reversed(range(self.graph.none)):
            op = self.graph.order[position]
            if self.is_critical[op]:
                self.is_critical[self.graph.cause(op, ties >> (position & 63) & 1)] = True
            if self.is_critical[op] or self.borders_a_change(op):
                self.critical[self.n_critical] = op
                self.n_critical += 1

    cdef void list_moves(self, int32_t limit) noexcept nogil:
        self.begin(limit)
        while self.n_critical > 0 and self.n_moves < self.limit:
            self.n_critical -= 1
            list_operation(self, self.critical[self.n_critical])

    cdef void list_landings(self, int32_t op, int32_t limit) noexcept nogil:
        """The lifted operations must stand as late in the order as they can."""
        cdef int32_t turn, n_options = self.graph.shop.n_options(op)
        cdef int32_t first = below(&self.random, n_options)
        self.begin(limit)
        limit = self.limit
        for turn in range(min(n_options, limit)):
            self.limit = self.n_moves + (limit - self.n_moves - 1) // (n_options - turn) + 1
            list_gaps(self, op, (first + turn) % n_options)


cdef Neighbours neighbours_in(
    Graph graph, int32_t capacity, int32_t reach, int32_t far, uint64_t seed
):
    kind = Relocations if graph.data.is_coupled else Neighbours
    return kind(graph, capacity, reach, far, seed)


cdef inline void list_operation(Relocations self, int32_t op) noexcept nogil:
    cdef const Work* present = &self.graph.works[op]
    cdef int32_t resources[MAX_NEEDS]
    cdef int32_t turn, need, choice = self.graph.choice[op]
    cdef int32_t n_others = self.graph.shop.n_options(op) - 1
    cdef int32_t first = below(&self.random, n_others)
    cdef Work work = present[0]
    list_places(self, present, choice, True)
    work.resources = resources
    for need in range(present.n_needs):
        memcpy(resources, present.resources, present.n_needs * sizeof(int32_t))
        if draw_substitute(self, &work, need):
            list_places(self, &work, choice, False)
    if work.n_needs > 1 and has_choice(&work) and staff_at_random(
        self.graph.shop, &work, &self.random
    ):
        list_places(self, &work, choice, False)
    for turn in range(min(n_others, MOST_OPTIONS)):
        choice = first + turn if n_others <= MOST_OPTIONS else below(&self.random, n_others)
        choice = (self.graph.choice[op] + 1 + choice % n_others) % (n_others + 1)
        work = self.graph.shop.work(op, choice, resources)
        take_over(self.graph.shop, &work, self.graph.shop.first_option[op] + choice, present)
        if work.n_needs and below(&self.random, 2):
            draw_substitute(self, &work, below(&self.random, work.n_needs))
        list_places(self, &work, choice, False)


cdef inline bint draw_substitute(Relocations self, Work* work, int32_t need) noexcept nogil:
    cdef const Need* own = &work.needs[need]
    cdef int32_t turn, first = below(&self.random, own.n_listed)
    for turn in range(own.n_listed if own.n_banks > 1 else 0):
        if substitute(self.graph.shop, work, need, own.listed[(first + turn) % own.n_listed]):
            return True
    return False


cdef inline void list_places(
    Relocations self, const Work* work, int32_t choice, bint is_present
) noexcept nogil:
    """Past each of the nearest operations that it competes with, and past a few farther ones."""
    cdef int32_t op = work.op, position = self.graph.position[op]
    cdef Gap gap = self.graph.gap_at(work.machine, position, op, self.cursor)
    if not is_present:
        consider(self, work, choice, position, gap)
    list_towards(self, work, choice, gap, self.graph.last_in_job_before(op), -1)
    if is_present or below(&self.random, 2):
        list_towards(self, work, choice, gap, self.graph.first_in_job_after(op), 1)


cdef inline void list_towards(
    Relocations self, const Work* work, int32_t choice, Gap gap, int32_t stop, int32_t step
) noexcept nogil:
    cdef const int32_t* family = self.graph.shop.family
    cdef int32_t op = work.op, other, passed, position = self.graph.position[op] + step
    cdef int32_t on_machine = 0, elsewhere = 0
    cdef int64_t ready = self.graph.done[self.graph.job_prev[op]]
    cdef bint joins, only_gains = not (self.graph.shop.has_setups or self.any_place)
    while position != stop and on_machine < self.far and self.n_moves < self.limit:
        other, passed, joins = self.graph.order[position], -1, False
        if self.graph.machine(other) == work.machine:
            gap = self.graph.gap_past(other, step, op)
            joins = (family[gap.before] == family[op]) != (family[gap.after] == family[op])
            passed, on_machine = on_machine, on_machine + 1
        elif elsewhere < self.far and self.graph.competes(work, other):
            passed, elsewhere = elsewhere, elsewhere + 1
        if passed >= 0 and not (only_gains and self.graph.end[other] <= ready) and (
            passed < self.reach or joins or below(&self.random, passed) == 0
        ):
            consider(self, work, choice, position + (step > 0), gap)
        position += step


cdef inline void list_gaps(Relocations self, int32_t op, int32_t choice) noexcept nogil:
    """In each of the machine's gaps from when the job is ready, at the time when it could start.
    With needs also at a later one, where others have their resources first."""
    cdef int32_t resources[MAX_NEEDS]
    cdef Work work = self.graph.shop.work(op, choice, resources)
    cdef int32_t last, passed = 0, place = self.graph.last_in_job_before(op) + 1
    cdef int32_t position = self.graph.position[op]
    cdef int64_t time = self.graph.done[self.graph.job_prev[op]]
    cdef Gap gap = self.graph.gap_at(work.machine, place, op, self.cursor)
    while self.graph.position[gap.after] < position and self.graph.end[gap.after] <= time:
        gap = self.graph.gap_past(gap.after, 1, op)
    while self.n_moves < self.limit:
        if gap.before != self.graph.none:
            place = max(place, self.graph.position[gap.before] + 1)
        time = max(time, self.graph.end[gap.before])
        last = min(self.graph.position[gap.after], position)
        while place < last and self.graph.start(self.graph.order[place]) < time:
            place += 1
        if passed < self.reach or below(&self.random, passed) == 0:
            land(self, &work, choice, place, gap, time)
            if work.n_needs and place < last:
                land(self, &work, choice, last - below(&self.random, last - place), gap, time)
        if last == position:
            return
        gap, passed = self.graph.gap_past(gap.after, 1, op), passed + 1


cdef inline void land(
    Relocations self, Work* work, int32_t choice, int32_t place, Gap gap, int64_t time
) noexcept nogil:
    """With the resources that would be through with it first, going by the work just before."""
    cdef const Work* other
    cdef int64_t* free = self.resource_free
    cdef int32_t position, need, n_resources = self.graph.data.n_resources
    if has_choice(work):
        memset(free, 0, n_resources * sizeof(int64_t))
        for position in range(max(place - 2 * n_resources, 0), place):
            other = &self.graph.works[self.graph.order[position]]
            for need in range(other.n_needs):
                free[other.resources[need]] = self.graph.released[self.graph.slot(other.op, need)]
    staff_soonest(self.graph.shop, work, self.graph.shop.first_option[work.op] + choice, free, time)
    consider(self, work, choice, place, gap)


cdef inline void consider(
    Relocations self, const Work* work, int32_t choice, int32_t place, Gap gap
) noexcept nogil:
    """List the move that puts the work ahead of what stands at this place in the order."""
    if self.n_moves == self.limit:
        return
    cdef int32_t op = work.op, position = self.graph.position[op]
    cdef Relocation* relocation = &self.relocations[self.n_moves]
    cdef Move* listed = &self.moves[self.n_moves]
    cdef int32_t* resources = self.resources + self.n_moves * self.graph.shop.needs.n_slots
    memcpy(resources, work.resources, work.n_needs * sizeof(int32_t))
    relocation.work, relocation.place = work[0], place
    relocation.work.resources = resources
    relocation.setup = self.describe(
        Insertion(op, choice, gap.before, gap.after, place - (place > position), resources),
        work.machine,
    )
    self.span = max(self.span, listed.at_landing, listed.at_gap)
    self.n_moves += 1
