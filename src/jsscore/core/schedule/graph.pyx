"""A schedule as a graph of job and machine arcs: decoding it, and moving one operation."""
cimport cython
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy

from jsscore.core.kernel.interface cimport Operation
from jsscore.core.schedule.coupling cimport decode_work, make_slots, rewind
from jsscore.core.schedule.decoder cimport Decoder
from jsscore.core.shop.calendar cimport Span, place
from jsscore.core.shop.shop cimport MAX_LIFTED, Shop
from jsscore.core.support.memory cimport Arena


@cython.final
cdef class Graph:
    """With `lifting`, there are dummy machines for jobs that are taken out of the schedule."""

    def __cinit__(self, Shop shop not None, bint lifting=False):
        cdef int32_t job, op, nodes = shop.data.n_operations + 1 + 2 * shop.data.n_jobs
        cdef size_t size = shop.data.n_operations * sizeof(Operation)
        self.n_nodes = nodes
        self.shop, self.data, self.none = shop, shop.data, shop.data.n_operations
        self.data.n_machines += lifting * MAX_LIFTED
        self.arena = arena = Arena()
        self.order, self.position = arena.indices(shop.order_size), arena.indices(nodes)
        self.choice = self.order + self.none
        self.job_prev, self.job_next = arena.indices(nodes), arena.indices(nodes)
        self.machine_prev, self.machine_next = arena.indices(nodes), arena.indices(nodes)
        self.queue_first = arena.indices(self.data.n_machines)
        self.queue_last = arena.indices(self.data.n_machines)
        self.elapsed = self.duration = arena.ticks(nodes)
        self.done = self.end = arena.ticks(nodes)
        self.data.operations = <Operation*>arena.take(size, 1)
        memcpy(<void*>self.data.operations, shop.data.operations, size)
        self.data.setup = self.setup = arena.ticks(nodes)
        if not shop.data.is_plain:
            self.elapsed, self.done = arena.ticks(nodes), arena.ticks(nodes)
        self.lag, self.total_setup = shop.data.wait, shop.first_setup
        self.completion = arena.ticks(shop.data.n_jobs)
        self.carried = arena.indices(self.none)
        self.marks = arena.ticks(shop.data.n_jobs + self.data.n_machines)
        self.position[self.none] = self.none
        for op in range(self.none):
            self.job_prev[op], self.job_next[op] = op - 1, op + 1
            self.duration[op] = shop.data.operations[op].duration
        for job in range(shop.data.n_jobs):
            op = self.none + 1 + job
            self.end[op] = self.done[op] = shop.data.release[job]
            self.job_prev[shop.first[job]], self.position[op] = op, -1
            op += shop.data.n_jobs
            self.job_next[shop.first[job + 1] - 1], self.position[op] = op, self.none
        if shop.data.is_coupled:
            make_slots(self, lifting)

    cdef void load(self, const int32_t* order) noexcept nogil:
        cdef int32_t* last = self.queue_last
        cdef int32_t position, op, machine
        for op in range(self.none):
            if self.choice[op] != order[self.none + op]:
                choose(self, op, order[self.none + op])
        memcpy(
            self.choice + self.none, order + 2 * self.none,
            (self.shop.order_size - 2 * self.none) * sizeof(int32_t),
        )
        for machine in range(self.data.n_machines):
            self.queue_first[machine] = last[machine] = self.none
        for position in range(self.none):
            op = self.order[position] = order[position]
            machine = self.machine(op)
            self.position[op] = position
            self.machine_prev[op], self.machine_next[op] = last[machine], self.none
            self.machine_next[last[machine]] = op
            last[machine] = op
        self.n_changes = 0
        for op in range(self.none):
            if self.shop.old_places:
                self.n_changes += self.is_changed(op)
            if self.machine_prev[op] == self.none:
                self.queue_first[self.machine(op)] = op
            if self.shop.has_setups:
                update_setup(self, op)
        self.decode(0)

    cdef void decode(self, int32_t start) noexcept nogil:
        """Start every operation from position `start` on as early as its predecessors allow."""
        cdef int64_t makespan = 0
        cdef Py_ssize_t job
        if self.data.is_plain:
            decode_plain(self, start)
        elif self.data.is_coupled:
            decode_coupled(self, start)
        elif self.data.hours:
            decode_any(self, start, True)
        else:
            decode_any(self, start, False)
        for job in range(self.data.n_jobs):
            self.completion[job] = self.done[self.shop.first[job + 1] - 1]
            makespan = max(makespan, self.completion[job])
        self.makespan, self.unchanged = makespan, min(self.unchanged, start)
        self.shop.measure(
            self.order, self.completion, self.total_setup, self.n_changes, self.totals
        )

    cdef void rewrite(self, int32_t* order, const Insertion* move) noexcept nogil:
        """Make the move in a copy of the order."""
        if self.shop.has_assembly:
            shift(self, order, self.position[move.op], self.target(move), True)
        else:
            shift(self, order, self.position[move.op], self.target(move), False)
        order[self.none + move.op] = move.choice
        if move.resources:
            count = self.shop.needs_of(self.shop.first_option[move.op] + move.choice).count
            self.shop.name_resources(order, move.op, move.resources, count)

    cdef void insert(self, const Insertion* move) noexcept nogil:
        """Make the move, and decode what changes."""
        cdef int32_t position, op = move.op, source = self.position[op], target = self.target(move)
        cdef int32_t before = self.machine_prev[op], after = self.machine_next[op]
        if self.shop.old_places:
            self.n_changes += self.added_changes(move)
        self.machine_next[before], self.machine_prev[after] = after, before
        self.machine_prev[op], self.machine_next[op] = move.before, move.after
        self.machine_next[move.before] = self.machine_prev[move.after] = op
        self.rewrite(self.order, move)
        for position in range(min(source, target), max(source, target) + 1):
            self.position[self.order[position]] = position
        set_ends(self, self.machine(op), before, after, after, before)
        choose(self, op, move.choice)
        set_ends(self, self.machine(op), move.before, move.after, op, op)
        if self.shop.has_setups:
            update_setup(self, op)
            update_setup(self, after)
            update_setup(self, move.after)
        self.decode(min(source, target))

    cdef void sort_by_start(self) noexcept nogil:
        """Every queue and every time stays as it is."""
        cdef int32_t position, hole, op, changed = self.none
        cdef int64_t start, latest = 0
        for position in range(self.none):
            op, hole = self.order[position], position
            start = self.start(op)
            if start >= latest:
                latest = start
                continue
            while hole > 0 and self.start(self.order[hole - 1]) > start:
                self.order[hole] = self.order[hole - 1]
                self.position[self.order[hole]] = hole
                hole -= 1
            self.order[hole], self.position[op], changed = op, hole, min(changed, hole)
        self.unchanged = min(self.unchanged, changed)
        self.unsorted = changed

    cdef void rechoose_members(self) noexcept nogil:
        """After sorting, banks may find better members. The vector pass expects those."""
        if self.shop.needs.has_banks and self.unsorted < self.none:
            self.decode(self.unsorted)

    cdef void replay(self, Decoder decoder, int32_t start, int32_t stop) noexcept nogil:
        """Append these positions of a coupled shop with the times that they have."""
        cdef int32_t op
        for op in self.order[start:stop]:
            decoder.occupy(
                &self.works[op], self.end[op], self.head[op], self.released + self.slot(op, 0)
            )

    cdef int32_t last_in_job_before(self, int32_t op) noexcept nogil:
        """The last position that it must follow for its job and its parts, or -1."""
        cdef const int32_t* part = self.data.parts[op]
        cdef int32_t position = self.position[self.job_prev[op]]
        while part and part[0] >= 0:
            position = max(position, self.position[self.shop.first[part[0] + 1] - 1])
            part += 1
        return position

    cdef int32_t first_in_job_after(self, int32_t op) noexcept nogil:
        """Likewise the first that must follow it, or the number of operations."""
        cdef const int32_t* use = self.shop.uses[self.data.operations[op].job]
        cdef int32_t position = self.position[self.job_next[op]]
        while use and use[0] >= 0:
            position = min(position, self.position[self.shop.first[use[0]]])
            use += 1
        return position

    cdef Gap gap_at(
        self, int32_t machine, int32_t position, int32_t op, int32_t* cursor
    ) noexcept nogil:
        """Where the machine's queue is just before this position, not counting `op`. The search
        begins at the machine's `cursor`, which may be any operation, and leaves it at the gap."""
        cdef int32_t after, before = cursor[machine]
        if before == self.none or self.machine(before) != machine:
            before = self.queue_last[machine]
        after = self.none if before == self.none else self.machine_next[before]
        while self.position[after] < position:
            before, after = after, self.machine_next[after]
        while before != self.none and self.position[before] >= position:
            before, after = self.machine_prev[before], before
        cursor[machine] = after if before == self.none else before
        return Gap(
            self.machine_prev[op] if before == op else before,
            self.machine_next[op] if after == op else after,
        )


cdef inline void choose(Graph self, int32_t op, int32_t choice) noexcept nogil:
    cdef Operation* operation = <Operation*>&self.data.operations[op]
    if choice < 0:
        operation.duration = self.shop.shortest[op]
        operation.machine = self.shop.data.n_machines - 1 - choice
    else:
        operation[0] = self.shop.option(op, choice)[0]
    self.choice[op], self.duration[op] = choice, operation.duration
    if self.works:
        self.works[op] = self.shop.work(op, max(choice, 0), self.works[op].resources)
        if choice < 0:
            self.works[op].duration, self.works[op].machine = operation.duration, operation.machine
            self.works[op].n_needs = 0


cdef inline void set_ends(
    Graph self, int32_t machine, int32_t before, int32_t after, int32_t first, int32_t last
) noexcept nogil:
    """Where there is nothing `before` or `after` a change, the queue has a new first or last."""
    if before == self.none:
        self.queue_first[machine] = first
    if after == self.none:
        self.queue_last[machine] = last


cdef inline void update_setup(Graph self, int32_t op) noexcept nogil:
    if op != self.none:
        self.total_setup -= self.setup[op]
        self.setup[op] = self.setup_between(self.machine(op), self.machine_prev[op], op)
        self.total_setup += self.setup[op]


cdef inline void decode_plain(Graph self, int32_t start) noexcept nogil:
    cdef const int32_t* order = self.order
    cdef const int32_t* job_prev = self.job_prev
    cdef const int32_t* machine_prev = self.machine_prev
    cdef const int64_t* duration = self.duration
    cdef int64_t* end = self.end
    cdef Py_ssize_t position, op
    for position in range(start, self.none):
        op = order[position]
        end[op] = max(end[job_prev[op]], end[machine_prev[op]]) + duration[op]


cdef inline void decode_any(Graph self, int32_t start, bint calendars) noexcept nogil:
    cdef int32_t op
    for op in self.order[start:self.none]:
        decode_alone(self, op, calendars)


cdef inline void decode_alone(Graph self, Py_ssize_t op, bint calendars) noexcept nogil:
    """An operation that only its job and its machine have a say in."""
    cdef int64_t* done = self.done
    cdef const int32_t* part = self.data.parts[op]
    cdef Py_ssize_t in_job = self.job_prev[op]
    if part:
        done[in_job] = self.data.release[self.data.operations[op].job]
        while part[0] >= 0:
            done[in_job] = max(done[in_job], done[self.shop.first[part[0] + 1] - 1])
            part += 1
        self.end[in_job] = done[in_job]
    cdef Span span = place(
        self.shop.calendar[self.machine(op)] if calendars else NULL,
        self.free_after(self.machine(op), self.machine_prev[op]), self.setup[op],
        done[in_job], self.duration[op],
    )
    self.end[op], done[op] = span.end, span.end + self.data.wait[op]
    self.elapsed[op] = span.end - span.start


cdef inline void decode_coupled(Graph self, int32_t start) noexcept nogil:
    cdef int32_t op
    rewind(self, start)
    for op in self.order[start:self.none]:
        if self.works[op].n_needs or self.shop.meets_overlap[op]:
            decode_work(self, &self.works[op])
        else:
            decode_alone(self, op, True)
            self.head[op], self.waited[op] = self.end[op], self.no_slot


cdef inline void shift(
    Graph self, int32_t* order, int32_t source, int32_t target, bint assembly
) noexcept nogil:
    """Move the operation at `source` past the one at `target`, in either direction.

    What lies between and is tied to it through its job is carried along, so `order` stays
    topological. The move must not close a cycle.
    """
    cdef int64_t* job_marks = self.marks
    cdef int64_t* machine_marks = self.marks + self.data.n_jobs
    cdef int32_t* carried = self.carried
    cdef int32_t step = 1 if source < target else -1
    cdef int32_t op, index, count = 1, read = source, write = source
    cdef int64_t stamp = self.stamp + 1
    cdef const Operation* operation
    cdef bint tied
    self.stamp = stamp
    carried[0] = order[source]
    job_marks[self.data.operations[carried[0]].job] = stamp
    while read != target:
        read += step
        op = order[read]
        operation = &self.data.operations[op]
        tied = (job_marks[operation.job] == stamp) | (machine_marks[operation.machine] == stamp)
        if assembly:
            tied |= any_marked(
                self.data.parts[op] if step > 0 else self.shop.uses[operation.job], job_marks, stamp
            )
        # Written to both places, because a branch here would often be mispredicted.
        job_marks[operation.job] = machine_marks[operation.machine] = stamp * tied
        order[write] = carried[count] = op
        count += tied
        write += step * (not tied)
    for index in range(count):
        order[write + index * step] = carried[index]


cdef inline bint any_marked(
    const int32_t* jobs, const int64_t* marks, int64_t stamp
) noexcept nogil:
    while jobs and jobs[0] >= 0:
        if marks[jobs[0]] == stamp:
            return True
        jobs += 1
    return False


def share_waiting_for_banks(Shop shop not None, sequence):
    """Of the operations: those that are held up because every member of a bank is busy."""
    cdef Graph graph = Graph(shop)
    cdef int32_t op, need, count = 0
    graph.load(shop.read_order(graph.arena, sequence))
    for op in range(graph.none if shop.needs.has_banks else 0):
        for need in range(graph.works[op].n_needs):
            count += graph.waits_for_bank(op, need)
    return <double>count / graph.none
