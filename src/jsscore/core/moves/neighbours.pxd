from libc.stdint cimport int32_t, int64_t, uint8_t

from jsscore.core.kernel.interface cimport Move, Relocation
from jsscore.core.schedule.graph cimport Graph, Insertion
from jsscore.core.support.random cimport Random


cdef class Neighbours:
    cdef Graph graph
    cdef Random random
    cdef bint regular       # both objectives are
    cdef bint all_critical  # no path says what a move could help
    cdef bint any_place     # no path says which new places could help an operation
    cdef int32_t reach      # a move that passes more operations is listed only if it is promising
    cdef int32_t far        # the most operations that any move of a critical operation passes
    cdef uint8_t* critical_by_job      # by node: a critical path goes on to its job successor
    cdef uint8_t* critical_by_machine  # by node: a critical path comes from its machine predecessor
    cdef int32_t* critical  # the operations that a move could help, latest first
    cdef int32_t n_critical
    cdef int32_t* cursor    # by machine: an operation near the last one that was looked for

    cdef Insertion* insertions
    cdef Move* moves           # the same, as the kernel takes them
    cdef Relocation* relocations  # and what it takes besides in a coupled shop
    cdef int64_t* added_setup  # by move: what the total set-up time changes by
    cdef int64_t span          # no time in `moves` is greater
    cdef int32_t n_moves
    cdef int32_t limit         # on that, in this listing
    cdef int32_t capacity      # and in any

    cdef void find_critical(self) noexcept nogil
    cdef void list_moves(self, int32_t limit) noexcept nogil
    cdef void list_landings(self, int32_t op, int32_t limit) noexcept nogil
    cdef void mark_charged_jobs(self) noexcept nogil

    cdef inline bint borders_a_change(self, int32_t op) noexcept nogil:
        """Whether moving it could undo a change from the old plan."""
        return self.graph.shop.old_places != NULL and (
            self.graph.is_changed(op) or self.graph.is_changed(self.graph.machine_next[op])
        )

    cdef inline void begin(self, int32_t limit) noexcept nogil:
        self.n_moves, self.limit = 0, min(limit, self.capacity)
        self.span = self.graph.shop.last_free

    cdef inline int64_t describe(self, Insertion move, int32_t machine) noexcept nogil:
        """Fill in the next move's positions and set-ups. Returns its operation's own set-up."""
        cdef int32_t op = move.op, gap = self.graph.machine_next[op], count = self.n_moves
        cdef Move* listed = &self.moves[count]
        cdef int64_t own = 0
        if self.graph.shop.has_setups:
            own = self.graph.setup_between(machine, move.before, op)
            listed.at_landing = self.graph.setup_between(machine, op, move.after)
            listed.at_gap = self.graph.setup_between(
                self.graph.machine(op), self.graph.machine_prev[op], gap
            )
            self.added_setup[count] = own - self.graph.setup[op]
            self.added_setup[count] += listed.at_landing - self.graph.setup[move.after]
            if gap != move.after:
                self.added_setup[count] += listed.at_gap - self.graph.setup[gap]
        listed.lifted, listed.landing = self.graph.position[op], self.graph.position[move.after]
        listed.gap, self.insertions[count] = self.graph.position[gap], move
        return own
