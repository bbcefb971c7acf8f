/* Builds the pass for each instruction set and lane width, and picks one at run time. */
#include "kernel.h"

#include <string.h>

#define MAX JSS_MAX
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define ROW(index) ((size_t)(index) * JSS_REPLICAS)
#define PASTE_(a, b, c) a##b##c
#define PASTE(a, b, c) PASTE_(a, b, c)

#if defined(__GNUC__) || defined(__clang__)
#define ENABLE(features) __attribute__((target(features)))
#define INLINED inline __attribute__((always_inline))
#else
#define ENABLE(features)
#define INLINED inline
#endif

#if defined(__clang__) ? __clang_major__ >= 13 : defined(__GNUC__) && __GNUC__ >= 9
#define UNROLLED _Pragma("GCC unroll 16")
#define ROLLED _Pragma("GCC unroll 1") /* so that it is vectorised instead */
#define RARELY(condition) __builtin_expect_with_probability(condition, 0, 0.9999)
#else
#define UNROLLED
#define ROLLED
#define RARELY(condition) (condition)
#endif

/* When each job, then each machine, is free before position `at` of the current schedule. */
typedef struct {
    int64_t *ready;
    const jss_break **breaks; /* by machine: none before this one matters any more. Then scratch. */
    int32_t at;
} prefix;

static void restart(prefix *done, const jss_shop *shop) {
    memcpy(done->ready, shop->release, (size_t)shop->n_jobs * sizeof(int64_t));
    for (int32_t machine = 0; machine < shop->n_machines; machine++)
        done->ready[shop->n_jobs + machine] = shop->free ? shop->free[machine] : 0;
    for (int32_t machine = 0; shop->hours && machine < shop->n_machines; machine++)
        done->breaks[machine] = shop->hours[machine].breaks;
    done->at = 0;
}

static void seek(prefix *done, const jss_shop *shop, const jss_batch *batch, int32_t position) {
    int64_t *job = done->ready, *machine = job + shop->n_jobs;
    const jss_operation *operations = shop->operations;
    const int32_t *order = batch->order;
    const int64_t *end = batch->end, *job_done = batch->done;
    if (position < done->at || done->at == 0) restart(done, shop);
    for (int32_t i = done->at; i < position; i++) {
        const jss_operation *operation = operations + order[i];
        job[operation->job] = job_done[order[i]];
        machine[operation->machine] = end[order[i]];
    }
    for (int32_t index = 0; shop->hours && index < shop->n_machines; index++)
        while (done->breaks[index]->end <= machine[index]) done->breaks[index]++;
    done->at = position;
}

/* The delays that a step of the replicas chooses among. */
typedef struct {
    int32_t first, last;
} delay_range;

static inline delay_range band_around(const jss_route *route, const jss_spread *spread,
                                      int32_t reach) {
    return (delay_range){MAX(spread->least - reach, route->least_delay),
                         MIN(spread->most + reach, route->n_delays - 1)};
}

typedef struct {
    void (*score[3])(const jss_shop *, const jss_batch *, prefix *, void *rows); /* by width */
    int (*score_timed[3])(const jss_shop *, const jss_batch *, const prefix *, void *rows);
    void (*roll_out)(const jss_rollouts *, int32_t, int32_t);
    void (*replan)(const jss_timetable *, const jss_route *, int32_t);
    int32_t (*reprice)(jss_timetable *, int16_t);
    void (*replan_replicas)(const jss_timetable *, const jss_replicas *, const jss_route *,
                            int32_t);
    int32_t (*reprice_replicas)(const jss_timetable *, const jss_replicas *, int16_t);
} path;

#define OTHERS(in_32, in_16, replicas)                                             \
    roll_out_##in_32, replan_##in_16, reprice_##in_16, replan_replicas_##replicas, \
        reprice_replicas_##replicas
#define WIDTHS(stem) {stem##_16, stem##_32, stem##_64}
#define THRICE(name) {name, name, name}
#define PATH(isa, for_replicas) \
    {WIDTHS(score_##isa), WIDTHS(score_timed_##isa), OTHERS(isa##_32, isa##_16, for_replicas##_16)}
#define SCALAR_PATH \
    {THRICE(score_scalar), THRICE(score_timed_scalar), OTHERS(scalar, scalar, scalar)}

#include "scalar.h"

#if defined(__x86_64__) || defined(_M_X64)
#include "x86.h"
#elif defined(__aarch64__) || defined(_M_ARM64)
#include "neon.h"
#else
static const path PATHS[] = {SCALAR_PATH};
int jss_best_simd(void) { return JSS_SCALAR; }
#endif

size_t jss_scratch_bytes(const jss_shop *shop) {
    size_t rows = (size_t)shop->n_jobs + (size_t)shop->n_machines;
    return rows * sizeof(int64_t) + 2 * (size_t)shop->n_machines * sizeof(jss_break *)
           + (rows + 1) * JSS_VECTOR_BYTES;
}

/* The narrowest lanes that hold every neighbour's times, and every position: 16, 32 or 64 bits. */
static int lane_width(const jss_shop *shop, const jss_batch *batch) {
    int64_t largest = MAX(2 * batch->span, shop->n_operations);
    return (largest > INT16_MAX) + (largest > INT32_MAX);
}

/* A break can delay a neighbour by any time. So 16-bit lanes saturate and are tried where they will
 * mostly do, and 32-bit ones are taken with room for a sum of several times. */
static int score_timed(const path *chosen, const jss_shop *shop, const jss_batch *batch,
                       prefix *done, void *rows) {
    int32_t from = shop->n_operations;
    for (int32_t k = 0; k < batch->n_moves; k++)
        from = MIN(from, MIN(batch->moves[k].lifted, batch->moves[k].landing));
    seek(done, shop, batch, from);
    if (MAX(batch->span, shop->n_operations) <= INT16_MAX / 4 * 3
        && chosen->score_timed[0](shop, batch, done, rows))
        return 1;
    const int wide = MAX(batch->span, shop->last_break) > INT32_MAX / 8;
    return chosen->score_timed[1 + wide](shop, batch, done, rows);
}

int jss_score(int simd, const jss_shop *shop, jss_batch *batch) {
    prefix done = {batch->scratch, NULL, batch->known};
    done.breaks = (const jss_break **)(done.ready + shop->n_jobs + shop->n_machines);
    char *rows = (char *)(done.breaks + 2 * shop->n_machines);
    int scored = 1;
    rows += JSS_VECTOR_BYTES - (uintptr_t)rows % JSS_VECTOR_BYTES;
    if (shop->is_timed) scored = score_timed(PATHS + simd, shop, batch, &done, rows);
    else PATHS[simd].score[lane_width(shop, batch)](shop, batch, &done, rows);
    batch->known = done.at;
    return scored;
}

void jss_roll_out(int simd, const jss_rollouts *rollouts, int32_t from, int32_t to) {
    PATHS[simd].roll_out(rollouts, from, to);
}

void jss_replan(int simd, const jss_timetable *table, const jss_route *route, int32_t band) {
    PATHS[simd].replan(table, route, band);
}

int32_t jss_reprice(int simd, jss_timetable *table, int16_t step) {
    return PATHS[simd].reprice(table, step);
}

void jss_replan_replicas(int simd, const jss_timetable *table, const jss_replicas *replicas,
                         const jss_route *route, int32_t reach) {
    PATHS[simd].replan_replicas(table, replicas, route, reach);
}

int32_t jss_reprice_replicas(int simd, const jss_timetable *table, const jss_replicas *replicas,
                             int16_t step) {
    return PATHS[simd].reprice_replicas(table, replicas, step);
}
