/* The scalar path: one neighbour at a time, decoded from the first position that it changes. */

#define NAME(stem) stem##_scalar
#define TARGET
#define LANE int64_t
#define SUM int64_t
#define LANES 1
#define SPLAT(a) (a)
#define LATER MAX
#define EARLIER MIN
#define VECTOR int16_t
#define LOAD(at) (*(at))
#define STORE(at, a) (*(at) = (a))
#define ADD(a, b) ((int16_t)((a) + (b)))
#define SUBTRACT(a, b) ((int16_t)((a) - (b)))
#define MULTIPLY(a, b) ((int16_t)((a) * (b)))
#define SHIFT_DOWN(a, bits) ((int16_t)((a) >> (bits)))
#define ADD_SATURATING(a, b) ((int16_t)MAX(MIN((a) + (b), INT16_MAX), INT16_MIN))
#define DEDUCT(a, b) ((int16_t)MAX((a) - (uint16_t)(b), 0))
#define IF_LATER(a, b, then, otherwise) ((a) > (b) ? (then) : (otherwise))
#define MAGNITUDE(a) ((int16_t)MAX(a, -(a)))
#define COUNT_LATER(a, b) ((a) > (b))
#define SCAN(STEP, a)
#define LAST(a) (a)
#include "timetable.h"
#undef VECTOR
#undef ADD
#undef ADD_SATURATING
#undef SUBTRACT
#define VECTOR int64_t
#define LANE_MAX INT64_MAX
#define ADD(a, b) ((a) + (b))
#define DELAY ADD
#define SUBTRACT(a, b) ((a) - (b))
#define IF_EQUAL(a, b, then, otherwise) ((a) == (b) ? (then) : (otherwise))
#define ANY_LATER(a, b) ((a) > (b))
#include "pass.h"
#undef LANE_MAX
#undef DELAY
#undef SUBTRACT
#undef IF_LATER
#undef ANY_LATER
#undef VECTOR
#undef SPLAT
#undef ADD
#undef LATER
#undef IF_EQUAL
#undef NAME
#undef TARGET
#undef LANE
#undef SUM
#undef LANES

static void decode(const jss_shop *shop, const int32_t *order, int32_t from, int32_t to,
                   int64_t *job) {
    const jss_operation *operations = shop->operations;
    int64_t *machine = job + shop->n_jobs;
    for (int32_t i = from; i < to; i++) {
        const jss_operation operation = operations[order[i]];
        int64_t start = MAX(job[operation.job], machine[operation.machine]);
        job[operation.job] = machine[operation.machine] = start + operation.duration;
    }
}

static int score_plain_scalar(const jss_shop *shop, const jss_batch *batch, prefix *done,
                              void *rows) {
    const int32_t *order = batch->order;
    int64_t *job = rows, *machine = job + shop->n_jobs;
    for (int32_t k = 0; k < batch->n_moves; k++) {
        const jss_move move = batch->moves[k];
        const jss_operation lifted = shop->operations[order[move.lifted]];
        const int lands = move.landing < shop->n_operations; /* ahead of another operation */
        const int32_t target = lands ? shop->operations[order[move.landing]].machine : 0;
        const int32_t from = MIN(move.lifted, move.landing);
        /* The next moves may begin a little earlier, and going back would mean starting over. */
        int32_t resume = from;
        for (int32_t next = k + 1; next < MIN(k + 9, batch->n_moves); next++)
            resume = MIN(resume, MIN(batch->moves[next].lifted, batch->moves[next].landing));
        seek(done, shop, batch, resume);
        memcpy(job, done->ready, ((size_t)shop->n_jobs + shop->n_machines) * sizeof(int64_t));
        decode(shop, order, resume, from, job);
        if (move.landing < move.lifted) {
            machine[target] = move.end;
            decode(shop, order, move.landing, move.lifted, job);
            job[lifted.job] = move.end;
            decode(shop, order, move.lifted + 1, shop->n_operations, job);
        } else {
            job[lifted.job] = move.end;
            decode(shop, order, move.lifted + 1, move.landing, job);
            machine[target] = move.end;
            decode(shop, order, move.landing, shop->n_operations, job);
        }
        for (int side = 0; side < 2; side++)
            totals_scalar(shop->objectives + side, job, shop->n_jobs, batch->totals[side] + k);
    }
    return 1;
}
