/* The vector kernel. It gives both objectives of many neighbours of one schedule (pass.h and
 * coupled_pass.h), and replans the jobs of a timetable (timetable.h) or of many (replicas.h). */
#ifndef JSS_KERNEL_H
#define JSS_KERNEL_H

#include <stddef.h>
#include <stdint.h>

#include "forms.h"

enum { JSS_SCALAR, JSS_PORTABLE, JSS_AVX2, JSS_AVX512 };
enum { JSS_MAX_LANES = 32, JSS_VECTOR_BYTES = 64, JSS_MAX_NEEDS = 16 };

typedef struct {
    int64_t duration;
    int32_t job;
    int32_t machine;
} jss_operation;

/* A closed stretch. Each list of them ends with one that lasts until INT64_MAX: it begins there
 * too, or else where the list stops knowing. */
typedef struct {
    int64_t begin, end;
} jss_break;

typedef struct {
    const jss_break *breaks;
    int32_t pausing;
    /* By time >> shift, up to last_index: a break that is not past the first to end after it. */
    int32_t shift;
    const int32_t *index;
    int64_t last_index;
} jss_hours;

/* Resources that nothing tells apart. Any member may stand in for another. */
typedef struct {
    const int32_t *members;
    int32_t size;
} jss_bank;

typedef struct {
    int64_t attended;      /* how much of the work holds the resource, at most */
    const int32_t *listed; /* the resources that can meet it, bank by bank */
    int32_t n_listed, n_banks;
} jss_need;

/* An operation on one of its options, with a resource for each need. */
typedef struct {
    int64_t duration;
    const jss_need *needs;
    int32_t *resources;
    int32_t op, job, machine, n_needs;
} jss_work;

static inline int64_t jss_held(const jss_work *work, int32_t need) {
    return JSS_MIN(work->needs[need].attended, work->duration);
}

typedef struct {
    int64_t head, tail; /* both 0 for an operation that no other may overlap */
} jss_overlap;

typedef struct {
    int32_t n_jobs, n_machines, n_operations;
    const jss_operation *operations; /* each on its present machine */
    const int64_t *release;
    jss_objective objectives[2];
    /* In a plain shop, an operation starts as soon as the ones before it in its job and on its
     * machine have ended. The other fields are for shops that are not plain. */
    int32_t is_plain;
    const int64_t *setup;        /* by operation: the one that it has at present */
    const int64_t *free;         /* by machine: from when; NULL for 0 */
    const int64_t *wait;         /* by operation */
    const int32_t **parts;       /* by operation: NULL, or the jobs that it waits for and then -1 */
    const jss_hours *hours;      /* by machine; NULL without calendars */
    int64_t last_break;          /* when the last of them ends, but for those that never do */
    /* A coupled shop has needs, overlap, or two options of an operation on one machine. */
    int32_t is_coupled, n_resources;
    const int32_t *first;        /* each job's first operation, then the number of operations */
    const jss_overlap *overlap;  /* by operation; NULL without any */
    const jss_bank *banks;       /* by resource */
    const jss_hours *resource_hours;
    int64_t unbroken_horizon;    /* no schedule would end later, were there no breaks */
} jss_shop;

typedef struct {
    int64_t end;     /* the lifted operation's new completion time */
    int32_t lifted;  /* its position in the order */
    int32_t landing; /* the position of its new machine successor, or n_operations */
    int32_t gap;     /* the same for its old one */
    int64_t at_landing, at_gap; /* the new set-ups before those two */
} jss_move;

/* What a move says besides in a coupled shop, where its `end` is not known. */
typedef struct {
    jss_work work;
    int64_t setup;
    int32_t place; /* it comes just before this position of the order */
} jss_relocation;

typedef struct {
    const int32_t *order; /* the operations, each after its predecessors */
    const int64_t *end;   /* by operation */
    const int64_t *done;  /* the same, after its wait */
    /* At least the makespan, and every time in `moves` and `free`. No neighbour in a plain shop may
     * end later than twice this. */
    int64_t span;
    const jss_move *moves; /* fastest with the earliest first */
    int32_t n_moves;
    int64_t *totals[2];   /* out, by move; needs room for n_moves + JSS_MAX_LANES */
    void *scratch;        /* jss_scratch_bytes of it */
    /* The positions before this one are summed up in `scratch`. Start with 0. A call leaves it at
     * or before its last move; lower it to 0 when anything before it changes. */
    int32_t known;
    /* In a coupled shop the caller sums them up instead, and no move may reach before `known`. */
    const int64_t *state;  /* when each job, its head with overlap, machine and resource is free */
    const jss_work *works; /* by operation */
    const jss_relocation *relocations; /* by move */
} jss_batch;

/* A timetable cuts the open time of each machine into cells, and lets operations overlap in them. A
 * cell costs its price, plus JSS_CELL for each operation that is booked there. A bank of resources
 * has a row of cells too, in which each member after the first counts as one booking less.
 *
 * Sums of costs wrap around. That can make a choice poor, but never invalid. */
enum {
    JSS_CELL_BITS = 5,
    JSS_CELL = 1 << JSS_CELL_BITS,
    JSS_PRICE_BITS = 3,        /* by which prices are finer than costs */
    JSS_BAND = 32,             /* a step chooses among a multiple of so many delays, */
    JSS_WIDEST_BAND = 1 << 10, /* and at most so many */
    JSS_WIDEST_BOOKING = INT16_MAX / JSS_CELL,
    JSS_CHARGES = 3,
    JSS_MOST_RATE = 1 << 10,
    JSS_INTERRUPTION = 1 << 12, /* the cost of a break in an operation that may not pause */
};

/* How a machine's cells lie on the clock, which is cut into cells of the same size. */
typedef struct {
    const int32_t *to_clock;   /* by cell of the machine */
    const int32_t *from_clock; /* by cell of the clock: how many of the machine's lie before it */
    int32_t length;            /* the last index of both */
    int32_t pausing;
} jss_clock;

typedef struct {
    int32_t earliest;        /* its first cell in the timetable, were its job never to wait */
    int32_t width;           /* in cells, with its set-up */
    int32_t delay;           /* the cells by which it lies later than that */
    int32_t lowest, highest; /* of the delays that it may have */
    int32_t least;           /* scratch: the first delay of its band */
    int32_t to_bank;         /* the cells from its machine's row to its bank's; 0 if it has none */
    int32_t unbooked;        /* what the bank's spare members take off the cost of its cells */
} jss_booking;

/* What ties a booking to the clock. */
typedef struct {
    const jss_clock *clock;
    int32_t start, end; /* of the work without delay, in cells of its machine */
    int32_t lag;        /* cells of the clock from the end of the step before it, at least */
} jss_anchor;

/* A job that ends more than `grace` cells of the clock later than it could pays `jump`, and `rate`
 * for each cell beyond. */
typedef struct {
    int32_t grace;
    float jump, rate; /* up to JSS_MOST_RATE, and the first JSS_WIDEST_BAND times that */
} jss_charge;

/* Where all of a route's machines keep the time of the clock, its steps are in order exactly if
 * their delays never fall, and it has no anchors. */
typedef struct {
    jss_booking *bookings;
    const jss_anchor *anchors;
    int32_t n_steps;
    int32_t n_delays; /* more than any step's highest */
    jss_charge charges[JSS_CHARGES];
} jss_route;

/* The greatest delay of the step before, with which this one can have this delay. */
static inline int32_t jss_delay_before(const jss_anchor *step, int32_t delay) {
    const jss_clock *own = step->clock, *before = step[-1].clock;
    const int32_t by = own->to_clock[JSS_MIN(step->start + delay, own->length)] - step->lag;
    return before->from_clock[JSS_MIN(JSS_MAX(by, 0), before->length)] - step[-1].end;
}

/* The cell of the clock that follows the step's work. */
static inline int32_t jss_clock_end(const jss_anchor *step, int32_t delay) {
    return step->clock->to_clock[JSS_MIN(step->end - 1 + delay, step->clock->length)] + 1;
}

static inline int16_t jss_interruption_cost(const jss_anchor *step, int32_t delay) {
    const jss_clock *clock = step->clock;
    if (clock->pausing) return 0;
    const int32_t start = clock->to_clock[JSS_MIN(step->start + delay, clock->length)];
    return jss_clock_end(step, delay) - start > step->end - step->start ? JSS_INTERRUPTION : 0;
}

typedef struct {
    int32_t n_cells; /* on all machines, one after another, padded to a multiple of JSS_BAND */
    int16_t *cost;   /* of all the cells before each; has JSS_WIDEST_BAND entries to spare */
    int16_t *price, *next_price; /* by cell, with a 0 on either side; the second is scratch */
    int16_t *paths;  /* scratch: twice the band for each step of a route, and for one more */
    /* JSS_CELL times the size and the positive part of the index, as far as 16 bits hold that, for
     * indices of either sign up to twice JSS_WIDEST_BAND and JSS_BAND more: */
    const int16_t *distance, *past;
    float urgency; /* the factor on all charges, up to 4 */
    int32_t leak;  /* a price loses 2^-leak of itself in each repricing */
} jss_timetable;

/* Replicas share a timetable's routes and urgency, and have their own delays and prices. Each entry
 * of an array below is a row with a lane for each replica. */
enum { JSS_REPLICAS = 16, JSS_LONGEST_REPLICA = JSS_WIDEST_BAND /* cells on a machine */ };

typedef struct {
    int16_t delay[JSS_REPLICAS];
    int16_t least, most; /* no delay lies outside these */
} jss_spread;

typedef struct {
    const jss_booking *bookings; /* the first of all routes' */
    jss_spread *spreads;         /* by booking */
    int16_t *cost;               /* of all the cells before each, and of all */
    int16_t *price;              /* by cell, and then a 0 */
    int16_t *paths[2];           /* scratch: by delay */
    int16_t *choices;            /* scratch: by step of a route and by delay */
} jss_replicas;

/* The widest instruction set that this processor and its operating system support. */
int jss_best_simd(void);

size_t jss_scratch_bytes(const jss_shop *shop);

/* `simd` must not exceed jss_best_simd(). False if a neighbour outlasts a list of breaks. */
int jss_score(int simd, const jss_shop *shop, jss_batch *batch);

/* Moves a job's bookings to where they cost least with its charges, each within a `band` of delays
 * around its present one. */
void jss_replan(int simd, const jss_timetable *table, const jss_route *route, int32_t band);

/* Raises each price by `step`, of at most 2^11, for a surplus booking, or lowers it where the cell
 * is free. Returns the number of cells with a surplus. */
int32_t jss_reprice(int simd, jss_timetable *table, int16_t step);

/* The same two in every replica. A step looks at the delays within `reach` of its spread. */
void jss_replan_replicas(int simd, const jss_timetable *table, const jss_replicas *replicas,
                         const jss_route *route, int32_t reach);
int32_t jss_reprice_replicas(int simd, const jss_timetable *table, const jss_replicas *replicas,
                             int16_t step);

#endif
