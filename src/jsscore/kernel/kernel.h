/* The vector kernel: both objectives of many neighbours of one schedule, exactly.
 *
 * A move lifts one operation out of its machine's queue and lands it elsewhere in it. The caller
 * supplies the lifted operation's new completion time, and with that every neighbour can be
 * decoded in the current schedule's order, one lane each. */
#ifndef JSS_KERNEL_H
#define JSS_KERNEL_H

#include <stddef.h>
#include <stdint.h>

enum { JSS_SCALAR, JSS_PORTABLE, JSS_AVX2, JSS_AVX512 };
enum { JSS_MAKESPAN, JSS_FLOW, JSS_MAX_LATE, JSS_SUM_LATE, JSS_COUNT_LATE, JSS_SUM_EARLY };
enum { JSS_MAX_LANES = 32, JSS_VECTOR_BYTES = 64 };

typedef struct {
    int64_t duration;
    int32_t job;
    int32_t machine;
} jss_operation;

typedef struct {
    int32_t form;
    int64_t date_sum;
    const int64_t *date;   /* a job is late or early against this */
    const int64_t *weight; /* used by the sums of lateness and earliness */
} jss_objective;

typedef struct {
    int32_t n_jobs, n_machines, n_operations;
    const jss_operation *operations;
    const int64_t *release;
    jss_objective objectives[2];
} jss_shop;

typedef struct {
    int64_t end;     /* the lifted operation's new completion time */
    int32_t lifted;  /* its position in the order */
    int32_t landing; /* the position of its new machine successor, or n_operations */
} jss_move;

typedef struct {
    const int32_t *order; /* the operations, each after its predecessors */
    const int64_t *end;   /* by operation */
    int64_t makespan;     /* no neighbour may end later than twice this */
    const jss_move *moves; /* fastest with the earliest first */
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
    int32_t closes;    /* true for the stage that ends each route, on a spare machine */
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

/* The widest instruction set that this processor and its operating system support. */
int jss_best_simd(void);

size_t jss_scratch_bytes(const jss_shop *shop);

/* `simd` must not exceed jss_best_simd(). */
void jss_score(int simd, const jss_shop *shop, jss_batch *batch);

/* Fills the positions from `from` up to `to`: first from `start`, then from where it stopped. */
void jss_roll_out(int simd, const jss_rollouts *rollouts, int32_t from, int32_t to);

#endif
