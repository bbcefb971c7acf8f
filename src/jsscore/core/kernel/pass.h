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

/* Scores so many vectors of moves abreast, each in rows of its own. */
TARGET static INLINED void NAME(pass)(const jss_shop *shop, const jss_batch *batch, prefix *done,
                                      VECTOR *rows, int32_t first, const int abreast) {
    const jss_operation *operations = shop->operations;
    const int32_t *order = batch->order;
    const int32_t n_operations = shop->n_operations, n_rows = shop->n_jobs + shop->n_machines;
    VECTOR *const job[2] = {rows, rows + n_rows};
    VECTOR *const machine[2] = {job[0] + shop->n_jobs, job[abreast - 1] + shop->n_jobs};

    union { VECTOR all[2]; LANE lane[2 * LANES]; } lifted, landing, end;
    const jss_move *move = batch->moves + first, *final = batch->moves + batch->n_moves - 1;
    /* Idle lanes repeat the final move. */
    UNROLLED for (int lane = 0; lane < abreast * LANES; lane++, move += move < final) {
        lifted.lane[lane] = (LANE)move->lifted;
        landing.lane[lane] = (LANE)move->landing;
        end.lane[lane] = (LANE)move->end;
    }
    int32_t from = n_operations, last = 0; /* the positions that the moves touch */
    ROLLED for (int lane = 0; lane < abreast * LANES; lane++) {
        const int32_t lift = (int32_t)lifted.lane[lane], land = (int32_t)landing.lane[lane];
        from = MIN(from, MIN(lift, land));
        last = MAX(last, MAX(lift, land < n_operations ? land : 0));
    }
    seek(done, shop, batch, from);
    for (int32_t row = 0; row < n_rows; row++) {
        const VECTOR ready = SPLAT((LANE)done->ready[row]);
        for (int k = 0; k < abreast; k++) job[k][row] = ready;
    }

    VECTOR here = SPLAT((LANE)from);
    for (int32_t i = from; i <= last; i++, here = ADD(here, SPLAT(1))) {
        const jss_operation operation = operations[order[i]];
        for (int k = 0; k < abreast; k++) {
            VECTOR *its_job = job[k] + operation.job, *its_machine = machine[k] + operation.machine;
            /* A lane's machine is taken until `end` where its move lands, and is left alone where
             * its move lifts. */
            VECTOR idle = IF_EQUAL(here, landing.all[k], end.all[k], *its_machine);
            VECTOR ends = ADD(LATER(*its_job, idle), SPLAT((LANE)operation.duration));
            *its_job = IF_EQUAL(here, lifted.all[k], end.all[k], ends);
            *its_machine = IF_EQUAL(here, lifted.all[k], idle, ends);
        }
    }
    for (int32_t i = last + 1; i < n_operations; i++) {
        const jss_operation operation = operations[order[i]];
        for (int k = 0; k < abreast; k++) {
            VECTOR *its_job = job[k] + operation.job, *its_machine = machine[k] + operation.machine;
            *its_job = *its_machine
                = ADD(LATER(*its_job, *its_machine), SPLAT((LANE)operation.duration));
        }
    }
    for (int k = 0; k < abreast; k++, first += LANES)
        for (int side = 0; side < 2; side++)
            NAME(totals)(shop->objectives + side, (const LANE *)job[k], shop->n_jobs,
                         batch->totals[side] + first);
}

/* A pass mostly waits for the rows that it has just stored, so a second vector costs little. */
TARGET static void NAME(score)(const jss_shop *shop, const jss_batch *batch, prefix *done,
                               void *rows) {
    int32_t first = 0;
    if (2 * sizeof(VECTOR) <= JSS_VECTOR_BYTES)
        for (; batch->n_moves - first > LANES; first += 2 * LANES)
            NAME(pass)(shop, batch, done, rows, first, 2);
    for (; first < batch->n_moves; first += LANES) NAME(pass)(shop, batch, done, rows, first, 1);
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
