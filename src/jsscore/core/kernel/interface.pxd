# The kernel's interface; kernel.h and forms.h explain each field.
from libc.stdint cimport int16_t, int32_t, int64_t


cdef extern from "kernel.h" nogil:
    enum:
        MAKESPAN "JSS_FORM_makespan"
        FLOW "JSS_FORM_flow"
        SETUPS "JSS_FORM_setups"
        CHANGES "JSS_FORM_changes"
        OPTIONS "JSS_FORM_options"
        N_FORMS "JSS_N_FORMS"
        MAX_LANES "JSS_MAX_LANES"
        MAX_NEEDS "JSS_MAX_NEEDS"
        VECTOR_BYTES "JSS_VECTOR_BYTES"
        CELL "JSS_CELL"
        PRICE_BITS "JSS_PRICE_BITS"
        BAND "JSS_BAND"
        WIDEST_BAND "JSS_WIDEST_BAND"
        WIDEST_BOOKING "JSS_WIDEST_BOOKING"
        CHARGES "JSS_CHARGES"
        MOST_RATE "JSS_MOST_RATE"
        REPLICAS "JSS_REPLICAS"
        LONGEST_REPLICA "JSS_LONGEST_REPLICA"

    ctypedef struct Operation "jss_operation":
        int64_t duration
        int32_t job
        int32_t machine

    ctypedef struct Objective "jss_objective":
        int32_t form
        bint is_maximum
        bint is_regular
        int64_t offset
        const int64_t* date
        const int64_t* weight
        const int64_t* by_option

    ctypedef struct Break "jss_break":
        int64_t begin
        int64_t end

    ctypedef struct Hours "jss_hours":
        const Break* breaks
        bint pausing
        int32_t shift
        const int32_t* index
        int64_t last_index

    ctypedef struct Bank "jss_bank":
        const int32_t* members
        int32_t size

    ctypedef struct Need "jss_need":
        int64_t attended
        const int32_t* listed
        int32_t n_listed
        int32_t n_banks

    ctypedef struct Work "jss_work":
        int64_t duration
        const Need* needs
        int32_t* resources
        int32_t op
        int32_t job
        int32_t machine
        int32_t n_needs

    ctypedef struct Overlap "jss_overlap":
        int64_t head
        int64_t tail

    ctypedef struct ShopData "jss_shop":
        int32_t n_jobs
        int32_t n_machines
        int32_t n_operations
        const Operation* operations
        const int64_t* release
        Objective objectives[2]
        bint is_plain
        const int64_t* setup
        const int64_t* free
        const int64_t* wait
        const int32_t** parts
        const Hours* hours
        int64_t last_break
        bint is_coupled
        int32_t n_resources
        const int32_t* first
        const Overlap* overlap
        const Bank* banks
        const Hours* resource_hours
        int64_t unbroken_horizon

    ctypedef struct Move "jss_move":
        int64_t end
        int32_t lifted
        int32_t landing
        int32_t gap
        int64_t at_landing
        int64_t at_gap

    ctypedef struct Relocation "jss_relocation":
        Work work
        int64_t setup
        int32_t place

    ctypedef struct Batch "jss_batch":
        const int32_t* order
        const int64_t* end
        const int64_t* done
        int64_t span
        const Move* moves
        int32_t n_moves
        int64_t* totals[2]
        void* scratch
        int32_t known
        const int64_t* state
        const Work* works
        const Relocation* relocations

    ctypedef struct Clock "jss_clock":
        const int32_t* to_clock
        const int32_t* from_clock
        int32_t length
        bint pausing

    ctypedef struct Booking "jss_booking":
        int32_t earliest
        int32_t width
        int32_t delay
        int32_t lowest
        int32_t highest
        int32_t least
        int32_t to_bank
        int32_t unbooked

    ctypedef struct Anchor "jss_anchor":
        const Clock* clock
        int32_t start
        int32_t end
        int32_t lag

    ctypedef struct Charge "jss_charge":
        int32_t grace
        float jump
        float rate

    ctypedef struct Route "jss_route":
        Booking* bookings
        const Anchor* anchors
        int32_t n_steps
        int32_t n_delays
        Charge charges[CHARGES]

    ctypedef struct TimetableData "jss_timetable":
        int32_t n_cells
        int16_t* cost
        int16_t* price
        int16_t* next_price
        int16_t* paths
        const int16_t* distance
        const int16_t* past
        float urgency
        int32_t leak

    ctypedef struct Spread "jss_spread":
        int16_t delay[REPLICAS]
        int16_t least
        int16_t most

    ctypedef struct ReplicasData "jss_replicas":
        const Booking* bookings
        Spread* spreads
        int16_t* cost
        int16_t* price
        int16_t* paths[2]
        int16_t* choices

    const char** FORM_NAMES "JSS_FORM_NAMES"

    int64_t total "jss_total"(const Objective* objective, const int64_t* completion, int32_t n_jobs)
    int64_t held "jss_held"(const Work* work, int32_t need)
    int32_t delay_before "jss_delay_before"(const Anchor* step, int32_t delay)
    int32_t clock_end "jss_clock_end"(const Anchor* step, int32_t delay)
    int jss_best_simd()
    size_t jss_scratch_bytes(const ShopData* shop)
    bint jss_score(int simd, const ShopData* shop, Batch* batch)
    void jss_replan(int simd, const TimetableData* table, const Route* route, int32_t band)
    int32_t jss_reprice(int simd, TimetableData* table, int16_t step)
    void jss_replan_replicas(
        int simd, const TimetableData* table, const ReplicasData* replicas, const Route* route,
        int32_t reach,
    )
    int32_t jss_reprice_replicas(
        int simd, const TimetableData* table, const ReplicasData* replicas, int16_t step
    )
