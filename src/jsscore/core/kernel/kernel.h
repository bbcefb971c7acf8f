/* The vector kernel: both objectives of many neighbours of one schedule, exactly.
 *
 * A move lifts one operation out of its machine's queue and lands it in a queue. The caller
 * supplies the lifted operation's new completion time, and with that every neighbour can be
 * decoded in the current schedule's order, one lane each. */
#ifndef JSS_KERNEL_H
#define JSS_KERNEL_H

#include <stddef.h>
#include <stdint.h>

#include "forms.h"

enum { JSS_SCALAR, JSS_PORTABLE, JSS_AVX2, JSS_AVX512 };
enum { JSS_MAX_LANES = 32, JSS_VECTOR_BYTES = 64 };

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
} jss_hours;

typedef struct {
    int32_t n_jobs, n_machines, n_operations;
    const jss_operation *operations; /* each on its present machine */
    const int64_t *release;
    jss_objective objectives[2];
    /* A shop is timed if it has set-ups, waits, assembly, calendars or machines that are not free
     * from the start. The rest is for these. */
    int32_t is_timed;
    const int64_t *setup;        /* by operation: the one that it has at present */
    const int64_t *free;         /* by machine: from when; NULL for 0 */
    const int64_t *wait;         /* by operation */
    const int32_t **parts;       /* by operation: NULL, or the jobs that it waits for and then -1 */
    const jss_hours *hours;      /* by machine; NULL without calendars */
    int64_t last_break;          /* when the last of them ends, but for those that never do */
} jss_shop;

typedef struct {
    int64_t end;     /* the lifted operation's new completion time */
    int32_t lifted;  /* its position in the order */
    int32_t landing; /* the position of its new machine successor, or n_operations */
} jss_move;

/* The two set-ups that a move changes besides the lifted operation's own. */
typedef struct {
    int64_t at_landing; /* before its new machine successor */
    int64_t at_gap;     /* before its old one, */
    int32_t gap;        /* whose position this is, or n_operations */
} jss_setup_change;

typedef struct {
    const int32_t *order; /* the operations, each after its predecessors */
    const int64_t *end;   /* by operation */
    const int64_t *done;  /* the same, after its wait */
    /* At least the makespan. No neighbour may end later than twice this; or in a timed shop, no
     * time in `moves`, `changes` or `free` may exceed it. */
    int64_t span;
    const jss_move *moves;           /* fastest with the earliest first */
    const jss_setup_change *changes; /* by move, in a timed shop */
    int32_t n_moves;
    int64_t *totals[2];   /* out, by move; needs room for n_moves + JSS_MAX_LANES */
    void *scratch;        /* jss_scratch_bytes of it */
    /* The positions before this one are summed up in `scratch`. Start with 0. A call leaves it at
     * or before its last move; lower it to 0 when anything before it changes. */
    int32_t known;
} jss_batch;

/* A rollout dispatches what is left of a schedule, under JSS_ROLLOUTS rules at once. Next is always
 * the operation with the least earliest start plus handicap.
 *
 * Times are scaled to at most JSS_TIME_CAP and leave the bits of `job_mask` clear. A handicap
 * carries its job's row in those bits, so that one minimum finds the job too. */
enum { JSS_ROLLOUTS = 16, JSS_TIME_CAP = 1 << 29, JSS_FINISHED = 1 << 30 };

typedef struct {
    int32_t duration;
    int32_t remaining; /* work in its job, from this stage on */
    int32_t machine;   /* times JSS_ROLLOUTS, so that it indexes `machine_ready` */
    int32_t closes;    /* true for the stage that ends each route, on a dummy machine */
} jss_stage;

/* By rollout: what each unit of a stage's duration and remaining work adds to its handicap. Keys
 * stay below JSS_FINISHED with `duration` from 0 to 3/4 and `remaining` within 1/8 of 0. */
typedef struct {
    float duration[JSS_ROLLOUTS], remaining[JSS_ROLLOUTS];
} jss_factors;

typedef struct {
    int32_t earliest[JSS_ROLLOUTS]; /* the next stage's start; finally the job's completion */
    int32_t machine[JSS_ROLLOUTS];  /* of the next stage */
    int32_t handicap[JSS_ROLLOUTS]; /* of the next stage; at first the job's bias, which adds to all
                                     * its stages' and is below JSS_TIME_CAP / 8 */
    int32_t stage[JSS_ROLLOUTS];
} jss_job_row;

typedef struct {
    const jss_stage *stages;
    jss_job_row *jobs;      /* the unfinished ones, aligned to JSS_VECTOR_BYTES */
    int32_t n_jobs;
    int32_t job_mask;
    int32_t start;          /* the first position to fill */
    jss_factors factors;
    int32_t *handicaps;     /* scratch: [stage][rollout] */
    int32_t *machine_ready; /* [machine][rollout] */
    int32_t *taken;         /* out: [position][rollout], with a job's row under `job_mask` */
} jss_rollouts;

/* A timetable cuts the time of each machine into cells, and lets operations overlap in them. A cell
 * costs its price, plus JSS_CELL for each operation that is booked there.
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
};

typedef struct {
    int32_t earliest; /* its first cell, were its job never to wait */
    int32_t width;    /* in cells */
    int32_t delay;    /* the cells that its job has waited by then */
    int32_t least;    /* scratch: the first delay of its band */
} jss_booking;

/* A job whose last delay exceeds `grace` pays `jump`, and `rate` for each cell beyond. */
typedef struct {
    int32_t grace;
    float jump, rate; /* up to JSS_MOST_RATE, and the first JSS_WIDEST_BAND times that */
} jss_charge;

typedef struct {
    jss_booking *bookings;
    int32_t n_steps;
    int32_t least_delay, n_delays; /* it may wait from the one to below the other */
    jss_charge charges[JSS_CHARGES];
} jss_route;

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
    int16_t least, most; /* no delay lies outside these, and neither falls along a route */
} jss_spread;

typedef struct {
    const jss_booking *bookings; /* the first of all routes' */
    jss_spread *spreads;         /* by booking */
    int16_t *cost;               /* of all the cells before each, and of all */
    int16_t *price;              /* by cell, and then a 0 */
    int16_t *path, *choices;     /* scratch: by delay, and the second for each step of a route */
} jss_replicas;

/* The widest instruction set that this processor and its operating system support. */
int jss_best_simd(void);

size_t jss_scratch_bytes(const jss_shop *shop);

/* `simd` must not exceed jss_best_simd(). False if a neighbour outlasts a list of breaks. */
int jss_score(int simd, const jss_shop *shop, jss_batch *batch);

/* Fills the positions from `from` up to `to`: first from `start`, then from where it stopped. */
void jss_roll_out(int simd, const jss_rollouts *rollouts, int32_t from, int32_t to);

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
