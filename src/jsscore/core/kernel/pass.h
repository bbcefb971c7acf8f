/* Template: the vector pass, which decodes one neighbour of a schedule in each lane.
 * Needs NAME, LANE, LANES, LANE_MAX, SUM, what breaks.h needs, and IF_EQUAL(a, b, then, otherwise).
 *
 * Why the pass is exact. A move lifts one operation out of its machine's queue and lands it in a
 * queue. Every other operation keeps its order with the others, on its machine and in its job. So
 * the current schedule's order still puts each of them after its predecessors, except that the
 * moved operation may now stand in the wrong place. The caller lists a move only if it can work out
 * the moved operation's new end from the current times, which also rules out a cycle. The pass
 * therefore never has to decode that operation. At the position where it was lifted, its job goes
 * on from the known end, and its old machine is left as it was. At the position of its new machine
 * successor, that machine is busy until the known end. All other operations are decoded by the
 * usual rule, from predecessors whose times are final. By induction along the order, every lane
 * ends with the times that a full decode of its neighbour would give.
 *
 * `plain` is known when this is compiled. It leaves out set-ups, waits, assembly and calendars. */
#include "breaks.h"
#include "totals.h"

/* One vector of neighbours: their moves, and how far they are decoded. */
typedef struct {
    VECTOR lifted, landing, end, gap, at_landing, at_gap;
    VECTOR *job, *machine;    /* when each is free */
    const jss_break **breaks; /* by machine: no lane will meet one before this */
} NAME(neighbours);

/* Decodes one operation. Only a position that is `touched` can be part of a move. */
TARGET static INLINED int NAME(decode)(const jss_shop *shop, const NAME(neighbours) *lanes,
                                       int32_t op, jss_operation operation, VECTOR here,
                                       const int touched, const int plain) {
    VECTOR *job = lanes->job + operation.job, *machine = lanes->machine + operation.machine;
    VECTOR ready = *job, idle = *machine, ends;
    const VECTOR duration = SPLAT((LANE)operation.duration);
    if (touched) idle = IF_EQUAL(here, lanes->landing, lanes->end, idle);
    if (plain) {
        ends = ADD(LATER(ready, idle), duration);
    } else {
        VECTOR setup = SPLAT((LANE)shop->setup[op]);
        if (touched) setup = IF_EQUAL(here, lanes->gap, lanes->at_gap, setup);
        if (touched) setup = IF_EQUAL(here, lanes->landing, lanes->at_landing, setup);
        for (const int32_t *part = shop->parts[op]; part && *part >= 0; part++)
            ready = LATER(ready, lanes->job[*part]);
        ends = DELAY(LATER(ready, DELAY(idle, setup)), duration);
        const jss_break **next = lanes->breaks + operation.machine;
        if (shop->hours && ANY_LATER(ends, CLIPPED((*next)->begin))
            && !NAME(take_breaks)(next, shop->hours[operation.machine].pausing, idle, setup, ready,
                                  operation.duration, &ends))
            return 0;
    }
    *machine = touched ? IF_EQUAL(here, lanes->lifted, idle, ends) : ends;
    if (touched) ends = IF_EQUAL(here, lanes->lifted, lanes->end, ends);
    *job = plain ? ends : DELAY(ends, SPLAT((LANE)shop->wait[op]));
    return 1;
}

/* Takes a vector of moves from `first` on, and widens `touched` to the positions that they change.
 * Idle lanes repeat the final move. */
TARGET static INLINED void NAME(load_moves)(NAME(neighbours) *lanes, const jss_batch *batch,
                                            int32_t first, int32_t n_operations, range *touched,
                                            const int plain) {
    union { VECTOR all; LANE lane[LANES]; } lifted, landing, end, gap, at_landing, at_gap;
    for (int lane = 0; lane < LANES; lane++) {
        const jss_move *move = batch->moves + MIN(first + lane, batch->n_moves - 1);
        lifted.lane[lane] = (LANE)move->lifted, landing.lane[lane] = (LANE)move->landing;
        end.lane[lane] = (LANE)move->end;
        touched->first = MIN(touched->first, MIN(move->lifted, move->landing));
        touched->last = MAX(touched->last, move->lifted);
        touched->last = MAX(touched->last, move->landing < n_operations ? move->landing : 0);
        if (plain) continue;
        gap.lane[lane] = (LANE)move->gap, at_gap.lane[lane] = (LANE)move->at_gap;
        at_landing.lane[lane] = (LANE)move->at_landing;
        touched->last = MAX(touched->last, move->gap < n_operations ? move->gap : 0);
    }
    lanes->lifted = lifted.all, lanes->landing = landing.all, lanes->end = end.all;
    if (!plain)
        lanes->gap = gap.all, lanes->at_landing = at_landing.all, lanes->at_gap = at_gap.all;
}

/* The totals of the moves from `first` on, by their completions. False if a lane has saturated. */
TARGET static INLINED int NAME(measure)(const jss_shop *shop, const jss_batch *batch,
                                        const VECTOR *completions, int32_t first, const int plain) {
    for (int32_t job = 0; !plain && sizeof(LANE) == 2 && job < shop->n_jobs; job++)
        if (ANY_LATER(completions[job], SPLAT(LANE_MAX - 1))) return 0;
    for (int side = 0; side < 2; side++)
        NAME(totals)(shop->objectives + side, (const LANE *)completions, shop->n_jobs,
                     batch->totals[side] + first);
    return 1;
}

/* Scores so many vectors of moves abreast, each in rows of its own. */
TARGET static INLINED int NAME(pass)(const jss_shop *shared, const jss_batch *batch, prefix *done,
                                     VECTOR *rows, int32_t first, const int abreast,
                                     const int plain) {
    const jss_shop shop = *shared; /* the compiler knows that no store to a row changes a copy */
    const int32_t *order = batch->order, count = shop.n_jobs + shop.n_machines;
    NAME(neighbours) lanes[2];
    range touched = {shop.n_operations, 0};
    UNROLLED for (int k = 0; k < abreast; k++)
        NAME(load_moves)(lanes + k, batch, first + k * LANES, shop.n_operations, &touched, plain);
    seek(done, shared, batch, touched.first);
    UNROLLED for (int k = 0; k < abreast; k++) {
        lanes[k].job = rows + k * count, lanes[k].machine = lanes[k].job + shop.n_jobs;
        lanes[k].breaks = done->breaks + (k + 1) * shop.n_machines;
        for (int32_t row = 0; row < count; row++)
            lanes[k].job[row] = SPLAT((LANE)done->ready[row]);
        if (!plain && shop.hours)
            memcpy(lanes[k].breaks, done->breaks, (size_t)shop.n_machines * sizeof *done->breaks);
    }

    VECTOR here = SPLAT((LANE)touched.first);
    for (int32_t i = touched.first; i <= touched.last; i++, here = ADD(here, SPLAT(1))) {
        const int32_t op = order[i];
        const jss_operation operation = shop.operations[op];
        UNROLLED for (int k = 0; k < abreast; k++)
            if (!NAME(decode)(&shop, lanes + k, op, operation, here, 1, plain)) return 0;
    }
    for (int32_t i = touched.last + 1; i < shop.n_operations; i++) {
        const int32_t op = order[i];
        const jss_operation operation = shop.operations[op];
        UNROLLED for (int k = 0; k < abreast; k++)
            if (!NAME(decode)(&shop, lanes + k, op, operation, here, 0, plain)) return 0;
    }

    UNROLLED for (int k = 0; k < abreast; k++)
        if (!NAME(measure)(shared, batch, lanes[k].job, first + k * LANES, plain)) return 0;
    return 1;
}

/* A pass mostly waits for the rows that it has just stored, so a second vector costs little.
 * False if the lanes are too narrow, or the breaks are not known far enough. */
TARGET static INLINED int NAME(passes)(const jss_shop *shop, const jss_batch *batch, prefix *done,
                                       void *rows, const int plain) {
    int32_t first = 0;
    if (2 * sizeof(VECTOR) <= JSS_VECTOR_BYTES)
        for (; batch->n_moves - first > LANES; first += 2 * LANES)
            if (!NAME(pass)(shop, batch, done, rows, first, 2, plain)) return 0;
    for (; first < batch->n_moves; first += LANES)
        if (!NAME(pass)(shop, batch, done, rows, first, 1, plain)) return 0;
    return 1;
}

TARGET static int NAME(score)(const jss_shop *shop, const jss_batch *batch, prefix *done,
                              void *rows) {
    return NAME(passes)(shop, batch, done, rows, 0);
}

#include "coupled_pass.h"
#undef CLIPPED
