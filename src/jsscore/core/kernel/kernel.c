/* Builds the pass for each instruction set and lane width, and picks one at run time. */
#include "kernel.h"

#include <string.h>

#define MAX JSS_MAX
#define MIN JSS_MIN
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
#else
#define UNROLLED
#define ROLLED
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

/* The calendars of an operation's machine and resources. Its set-up needs all of them. */
typedef struct {
    const jss_break *next[1 + JSS_MAX_NEEDS]; /* no lane will meet one before these */
    int64_t until[1 + JSS_MAX_NEEDS];         /* how much of the work needs each */
    int64_t closes;                           /* when the first of those breaks begins */
    int count, pausing;
    int outlasted; /* a lane has gone beyond the breaks that are known */
} joint_hours;

static inline void join_one(joint_hours *joint, const jss_hours *own, int64_t until, int64_t time) {
    if (!own->index) return;
    const jss_break *next = own->breaks + own->index[MIN(time >> own->shift, own->last_index)];
    while (next->end <= time) next++;
    joint->closes = MIN(joint->closes, next->begin);
    joint->next[joint->count] = next, joint->until[joint->count++] = until;
}

/* For work that no lane begins before this time. */
static inline void join_hours(joint_hours *joint, const jss_shop *shop, const jss_work *work,
                              int64_t time) {
    joint->pausing = shop->hours[work->machine].pausing;
    join_one(joint, shop->hours + work->machine, work->duration, time);
    for (int32_t need = 0; need < work->n_needs; need++)
        join_one(joint, shop->resource_hours + work->resources[need], jss_held(work, need), time);
}

static inline size_t n_rows(const jss_shop *shop) {
    return (size_t)shop->n_jobs * (shop->overlap ? 2 : 1) + shop->n_machines + shop->n_resources;
}

typedef struct {
    int32_t first, last;
} range;

/* The delays that a step of the replicas chooses among. */
static inline range band_around(const jss_booking *booking, const jss_spread *spread,
                                int32_t reach) {
    return (range){MAX(spread->least - reach, booking->lowest),
                   MIN(spread->most + reach, booking->highest)};
}

typedef int scorer(const jss_shop *, const jss_batch *, prefix *, void *rows);

typedef struct {
    scorer *score_plain[3], *score[3], *score_coupled[3]; /* by width */
    void (*replan)(const jss_timetable *, const jss_route *, int32_t);
    int32_t (*reprice)(jss_timetable *, int16_t);
    void (*replan_replicas)(const jss_timetable *, const jss_replicas *, const jss_route *,
                            int32_t);
    int32_t (*reprice_replicas)(const jss_timetable *, const jss_replicas *, int16_t);
} path;

#define TIMETABLES(single, replicas) \
    replan_##single, reprice_##single, replan_replicas_##replicas, reprice_replicas_##replicas
#define WIDTHS(stem) {stem##_16, stem##_32, stem##_64}
#define THRICE(name) {name, name, name}
#define PATH(isa, for_replicas)                                                  \
    {WIDTHS(score_plain_##isa), WIDTHS(score_##isa), WIDTHS(score_coupled_##isa), \
     TIMETABLES(isa##_16, for_replicas##_16)}
#define SCALAR_PATH                                                                  \
    {THRICE(score_plain_scalar), THRICE(score_scalar), THRICE(score_coupled_scalar), \
     TIMETABLES(scalar, scalar)}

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
    const size_t rows = n_rows(shop);
    return rows * sizeof(int64_t) + 3 * (size_t)shop->n_machines * sizeof(jss_break *)
           + (rows + 1) * JSS_VECTOR_BYTES;
}

/* The narrowest lanes that hold every neighbour's times, and every position: 16, 32 or 64 bits. */
static int lane_width(const jss_shop *shop, const jss_batch *batch) {
    int64_t largest = MAX(2 * batch->span, shop->n_operations);
    return (largest > INT16_MAX) + (largest > INT32_MAX);
}

/* Outside a plain shop, a break can delay a neighbour by any time. So 16-bit lanes saturate and are
 * tried where they will mostly do, and 32-bit ones only with room for a sum of several times. */
static int score(const path *chosen, const jss_shop *shop, const jss_batch *batch, prefix *done,
                 void *rows) {
    if (shop->is_plain)
        return chosen->score_plain[lane_width(shop, batch)](shop, batch, done, rows);
    scorer *const *by_width = shop->is_coupled ? chosen->score_coupled : chosen->score;
    if (MAX(batch->span, shop->n_operations) <= INT16_MAX / 4 * 3
        && by_width[0](shop, batch, done, rows))
        return 1;
    const int64_t span = shop->is_coupled ? shop->unbroken_horizon / 2 : batch->span;
    return by_width[1 + (MAX(span, shop->last_break) > INT32_MAX / 8)](shop, batch, done, rows);
}

int jss_score(int simd, const jss_shop *shop, jss_batch *batch) {
    prefix done = {batch->scratch, NULL, batch->known};
    done.breaks = (const jss_break **)(done.ready + shop->n_jobs + shop->n_machines);
    char *rows = (char *)(done.breaks + 3 * shop->n_machines);
    rows += JSS_VECTOR_BYTES - (uintptr_t)rows % JSS_VECTOR_BYTES;
    const int scored = score(PATHS + simd, shop, batch, &done, rows);
    batch->known = done.at;
    return scored;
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
