/* Template: the vector pass, and the other templates, for one instruction set and lane width.
 * Needs ISA, BITS, TARGET, VECTOR, SPLAT, ADD, LATER and IF_EQUAL(a, b, then, otherwise). */

#define NAME(stem) PASTE(stem##_, ISA, BITS)
#define LANE PASTE(int, BITS, _t)
#define LANES ((int)(sizeof(VECTOR) / sizeof(LANE)))
#define LANE_MAX PASTE(INT, BITS, _MAX)
#if BITS == 16
#define SUM int32_t
#define DELAY ADD_SATURATING
#else
#define SUM int64_t
#define DELAY ADD
#endif
#include "totals.h"
#include "timed_pass.h"
#if BITS == 16
#include "timetable.h"
#elif BITS == 32
#include "rollout.h"
#undef EARLIER
#endif

TARGET static void NAME(score)(const jss_shop *shop, const jss_batch *batch, prefix *done,
                               void *rows) {
    const jss_operation *operations = shop->operations;
    const int32_t *order = batch->order;
    const int32_t n_operations = shop->n_operations, n_rows = shop->n_jobs + shop->n_machines;
    VECTOR *job = rows, *machine = job + shop->n_jobs;

    for (int32_t first = 0; first < batch->n_moves; first += LANES) {
        union { VECTOR all; LANE lane[LANES]; } lifted, landing, end;
        int32_t from = n_operations, last = 0; /* the positions that the moves touch */
        for (int lane = 0; lane < LANES; lane++) {
            /* Idle lanes repeat the last move. */
            const jss_move move = batch->moves[MIN(first + lane, batch->n_moves - 1)];
            lifted.lane[lane] = (LANE)move.lifted;
            landing.lane[lane] = (LANE)move.landing;
            end.lane[lane] = (LANE)move.end;
            from = MIN(from, MIN(move.lifted, move.landing));
            last = MAX(last, MAX(move.lifted, move.landing < n_operations ? move.landing : 0));
        }
        seek(done, shop, batch, from);
        for (int32_t row = 0; row < n_rows; row++) job[row] = SPLAT((LANE)done->ready[row]);

        const VECTOR lift = lifted.all, land = landing.all, moved_end = end.all, one = SPLAT(1);
        VECTOR here = SPLAT((LANE)from);
        for (int32_t i = from; i <= last; i++, here = ADD(here, one)) {
            const jss_operation operation = operations[order[i]];
            /* A lane's machine is taken until `moved_end` where its move lands, and is left
             * alone where its move lifts. */
            VECTOR idle = IF_EQUAL(here, land, moved_end, machine[operation.machine]);
            VECTOR ends = ADD(LATER(job[operation.job], idle), SPLAT((LANE)operation.duration));
            job[operation.job] = IF_EQUAL(here, lift, moved_end, ends);
            machine[operation.machine] = IF_EQUAL(here, lift, idle, ends);
        }
        for (int32_t i = last + 1; i < n_operations; i++) {
            const jss_operation operation = operations[order[i]];
            job[operation.job] = machine[operation.machine] = ADD(
                LATER(job[operation.job], machine[operation.machine]),
                SPLAT((LANE)operation.duration));
        }
        for (int side = 0; side < 2; side++)
            NAME(totals)(shop->objectives + side, rows, shop->n_jobs, batch->totals[side] + first);
    }
}

#undef NAME
#undef LANE
#undef LANES
#undef LANE_MAX
#undef SUM
#undef DELAY
#undef BITS
#undef SPLAT
#undef LATER
