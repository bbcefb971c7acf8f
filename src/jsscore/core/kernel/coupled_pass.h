/* Template: the vector pass for a coupled shop. Needs what pass.h does.
 *
 * Here a moved operation's new end does not follow from the old times, since any operation before
 * it may take its worker. So a move gives it a new place in the order, between its job's
 * neighbours, and the pass decodes it there in its own lane alone. Its old place is skipped in that
 * lane. Each lane thus does just what `Decoder.stage` would do for its neighbour's order. */
#include "joint_breaks.h"

typedef struct {
    VECTOR *done, *head; /* by job: its last operation's end and head, each after the wait */
    VECTOR *machine, *resource; /* when each is free */
} NAME(rows);

TARGET static inline int64_t NAME(least)(VECTOR times) {
    union { VECTOR all; LANE lane[LANES]; } each = {times};
    LANE least = each.lane[0];
    for (int lane = 1; lane < LANES; lane++) least = MIN(least, each.lane[lane]);
    return least;
}

/* Puts off `ready` until the tail of the work cannot begin before an overlapped one is `done`. */
TARGET static inline VECTOR NAME(await_tail)(joint_hours *hours, const jss_work *work, VECTOR ready,
                                             int64_t tail, VECTOR done) {
    const int64_t lead = MAX(work->duration - tail, 0);
    const VECTOR enough = LATER(ready, SUBTRACT(done, CLIPPED(lead)));
    if (hours->pausing && work->duration && ANY_LATER(done, CLIPPED(hours->closes))
        && ANY_LATER(enough, ready))
        return NAME(late_enough)(hours, ready, enough, lead, done);
    return enough;
}

/* The member of a need's bank that was free last by the time it is `wanted`, or else is free first.
 * Those that earlier needs have `chosen` are left out. Returns when it is free. */
TARGET static INLINED VECTOR NAME(choose_member)(const jss_shop *shop, const NAME(rows) *rows,
                                                 const jss_work *work, int need, VECTOR wanted,
                                                 VECTOR *chosen) {
    const jss_bank bank = shop->banks[work->resources[need]];
    if (bank.size == 1) return rows->resource[bank.members[0]];
    VECTOR least = SPLAT(LANE_MAX), best = SPLAT(0), place = best;
    for (int32_t member = 0; member < bank.size; member++, place = ADD(place, SPLAT(1))) {
        const VECTOR free = rows->resource[bank.members[member]];
        VECTOR misfit = IF_LATER(free, wanted, free, SUBTRACT(wanted, free));
        for (int earlier = 0; earlier < need; earlier++)
            if (shop->banks[work->resources[earlier]].members == bank.members)
                misfit = IF_EQUAL(chosen[earlier], place, SPLAT(LANE_MAX), misfit);
        best = IF_LATER(least, misfit, place, best);
        least = SUBTRACT(least, LATER(SUBTRACT(least, misfit), SPLAT(0)));
    }
    chosen[need] = best;
    return IF_LATER(least, wanted, least, SUBTRACT(wanted, least));
}

/* The chosen member is busy until it is `released`, in the lanes where `held` is above 0. */
TARGET static INLINED void NAME(hold)(const NAME(rows) *rows, jss_bank bank, const VECTOR *chosen,
                                      VECTOR held, VECTOR released) {
    if (bank.size == 1) {
        VECTOR *row = rows->resource + bank.members[0];
        *row = IF_LATER(held, SPLAT(0), released, *row);
        return;
    }
    const VECTOR which = IF_LATER(held, SPLAT(0), *chosen, SPLAT(-1));
    VECTOR place = SPLAT(0);
    for (int32_t member = 0; member < bank.size; member++, place = ADD(place, SPLAT(1))) {
        VECTOR *row = rows->resource + bank.members[member];
        *row = IF_EQUAL(which, place, released, *row);
    }
}

/* Decodes one operation in the lanes where `active` is 1 and not 0. False if breaks are not known
 * far enough. `calendars` is known when this is compiled. */
TARGET static INLINED int NAME(stage)(const jss_shop *shop, const NAME(rows) *rows,
                                      const jss_work *work, VECTOR setup, VECTOR active,
                                      const int calendars) {
    const VECTOR none = SPLAT(0), idle = rows->machine[work->machine];
    const int32_t op = work->op, job = work->job, *const parts = shop->parts[op];
    VECTOR ready = LATER(rows->head[job], idle), chosen[JSS_MAX_NEEDS];
    for (const int32_t *part = parts; part && *part >= 0; part++)
        ready = LATER(ready, rows->head[*part]);
    joint_hours hours;
    hours.count = hours.outlasted = hours.pausing = 0, hours.closes = INT64_MAX;
    if (calendars) join_hours(&hours, shop, work, NAME(least)(IF_LATER(setup, none, idle, ready)));
    if (shop->overlap) {
        int64_t tail = op > shop->first[job] ? shop->overlap[op - 1].tail : 0;
        if (tail) ready = NAME(await_tail)(&hours, work, ready, tail, rows->done[job]);
        for (const int32_t *part = parts; part && *part >= 0; part++) {
            tail = shop->overlap[shop->first[*part + 1] - 1].tail;
            if (tail) ready = NAME(await_tail)(&hours, work, ready, tail, rows->done[*part]);
        }
    }

    VECTOR free = idle, wanted = LATER(idle, SUBTRACT(ready, setup));
    if (calendars) wanted = IF_LATER(setup, none, idle, ready);
    for (int need = 0; need < work->n_needs; need++) {
        VECTOR own = NAME(choose_member)(shop, rows, work, need, wanted, chosen);
        if (!jss_held(work, need)) own = IF_LATER(setup, none, own, none);
        free = LATER(free, own), wanted = LATER(wanted, own);
    }

    VECTOR start = LATER(ready, DELAY(free, setup)), end = DELAY(start, CLIPPED(work->duration));
    int pauses = 0;
    if (calendars && ANY_LATER(end, CLIPPED(hours.closes))) {
        const VECTOR set_up = NAME(work_through)(&hours, -1, free, setup);
        start = LATER(ready, IF_LATER(setup, none, set_up, free));
        pauses = hours.pausing && work->duration;
        if (!hours.pausing) start = NAME(unbroken_start)(&hours, start);
        end = pauses ? NAME(reached)(&hours, start, work->duration)
                     : DELAY(start, CLIPPED(work->duration));
    }
    /* When a part of the work is done. `start` may lie in a break where the work pauses, so then
     * the true start is found from its first tick. */
#define AFTER(part) \
    ((part) >= work->duration ? end \
     : !pauses                ? DELAY(start, CLIPPED(part)) \
     : (part)                 ? NAME(reached)(&hours, start, part) \
                              : SUBTRACT(NAME(reached)(&hours, start, 1), SPLAT(1)))
    for (int need = 0; need < work->n_needs; need++) {
        const int64_t held = jss_held(work, need);
        NAME(hold)(rows, shop->banks[work->resources[need]], chosen + need,
                   held ? active : IF_LATER(setup, none, active, none), AFTER(held));
    }
    const VECTOR wait = CLIPPED(shop->wait[op]);
    if (shop->overlap) {
        const VECTOR head = shop->overlap[op].head ? AFTER(shop->overlap[op].head) : end;
        rows->head[job] = IF_LATER(active, none, DELAY(head, wait), rows->head[job]);
    }
#undef AFTER
    rows->done[job] = IF_LATER(active, none, DELAY(end, wait), rows->done[job]);
    rows->machine[work->machine] = IF_LATER(active, none, end, idle);
    return !hours.outlasted;
}

TARGET static int NAME(stage_in)(const jss_shop *shop, const NAME(rows) *rows, const jss_work *work,
                                 VECTOR setup, VECTOR active) {
    return shop->hours ? NAME(stage)(shop, rows, work, setup, active, 1)
                       : NAME(stage)(shop, rows, work, setup, active, 0);
}

/* Scores one vector of moves from `first` on. */
TARGET static int NAME(coupled_pass)(const jss_shop *shared, const jss_batch *batch, VECTOR *row,
                                     int32_t first) {
    const jss_shop shop = *shared;
    const int32_t count = MIN(batch->n_moves - first, LANES);
    const int32_t n_heads = shop.overlap ? shop.n_jobs : 0;
    const jss_relocation *const relocations = batch->relocations + first;
    VECTOR *const machines = row + shop.n_jobs + n_heads;
    const NAME(rows) rows = {row, row + n_heads, machines, machines + shop.n_machines};
    for (size_t at = 0; at < n_rows(&shop); at++) row[at] = CLIPPED(batch->state[at]);
    NAME(neighbours) lanes;
    range touched = {shop.n_operations, 0};
    NAME(load_moves)(&lanes, batch, first, shop.n_operations, &touched, 0);
    union { VECTOR all; LANE lane[LANES]; } number;
    for (int lane = 0; lane < LANES; lane++) number.lane[lane] = (LANE)MIN(lane, count - 1);

    int32_t next_place = batch->known; /* where an operation may be put next */
    for (int32_t i = batch->known;; i++) {
        if (i == next_place) {
            next_place = INT32_MAX;
            for (int lane = 0; lane < count; lane++) {
                const jss_relocation *move = relocations + lane;
                if (move->place > i) next_place = MIN(next_place, move->place);
                if (move->place != i) continue;
                const VECTOR own = IF_EQUAL(number.all, SPLAT((LANE)lane), SPLAT(1), SPLAT(0));
                if (!NAME(stage_in)(&shop, &rows, &move->work, CLIPPED(move->setup), own)) return 0;
            }
        }
        if (i == shop.n_operations) break;
        const int32_t op = batch->order[i];
        VECTOR setup = CLIPPED(shop.setup[op]), active = SPLAT(1);
        if (i <= touched.last) {
            const VECTOR here = SPLAT((LANE)i);
            setup = IF_EQUAL(here, lanes.gap, lanes.at_gap, setup);
            setup = IF_EQUAL(here, lanes.landing, lanes.at_landing, setup);
            active = IF_EQUAL(here, lanes.lifted, SPLAT(0), active);
        }
        if (!NAME(stage_in)(&shop, &rows, batch->works + op, setup, active)) return 0;
    }
    return NAME(measure)(shared, batch, row, first, 0);
}

TARGET static int NAME(score_coupled)(const jss_shop *shop, const jss_batch *batch, prefix *unused,
                                      void *rows) {
    (void)unused;
    for (int32_t first = 0; first < batch->n_moves; first += LANES)
        if (!NAME(coupled_pass)(shop, batch, rows, first)) return 0;
    return 1;
}
