/* Template: the vector pass with set-ups, waits, assembly and calendars.
 * Needs what pass.h needs, and LANE_MAX, SUBTRACT, these two that compare a > b:
 *   IF_LATER(a, b, then, otherwise)   ANY_LATER(a, b)
 * and DELAY, an addition that saturates in 16-bit lanes. */

#define CLIPPED(time) SPLAT((LANE)MIN(time, LANE_MAX))

/* The new end of work from `start` to `end`, which pauses for one more break. */
TARGET static inline VECTOR NAME(paused)(VECTOR start, VECTOR end, VECTOR closes, VECTOR opens) {
    const VECTOR lost = LATER(SUBTRACT(opens, LATER(start, closes)), SPLAT(0));
    return IF_LATER(end, closes, DELAY(end, lost), end);
}

/* Puts off `*ends` by the breaks from `*next` on, and moves that past those which no lane will meet
 * again. False if they are not known far enough. */
TARGET static inline int NAME(take_breaks)(const jss_break **next, int pausing, VECTOR idle,
                                           VECTOR setup, VECTOR ready, int64_t work, VECTOR *ends) {
    const VECTOR duration = SPLAT((LANE)work);
    /* Where work may pause, the operation ends as it would after its set-up or after its job,
     * whichever is later. Otherwise only the set-up pauses. */
    const int pauses = pausing && work;
    VECTOR by_machine = DELAY(idle, pauses ? DELAY(setup, duration) : setup);
    VECTOR by_job = DELAY(ready, duration), end = *ends;
    for (const jss_break *at = *next; ANY_LATER(end, CLIPPED(at->begin)); at++) {
        if (at->end == INT64_MAX) return 0;
        const VECTOR closes = CLIPPED(at->begin), opens = CLIPPED(at->end);
        if (!ANY_LATER(opens, idle)) {
            *next = at + 1;
            continue;
        }
        by_machine = NAME(paused)(idle, by_machine, closes, opens);
        if (pauses) {
            by_job = NAME(paused)(ready, by_job, closes, opens);
            end = LATER(by_machine, by_job);
        } else if (work) {
            end = IF_LATER(end, closes, LATER(end, DELAY(LATER(opens, by_machine), duration)), end);
        } else {
            end = LATER(ready, IF_LATER(setup, SPLAT(0), by_machine, idle));
        }
    }
    *ends = end;
    return 1;
}

/* False if the lanes are too narrow, or the breaks are not known far enough. */
TARGET static int NAME(score_timed)(const jss_shop *shop, const jss_batch *batch,
                                    const prefix *done, void *rows) {
    const jss_operation *operations = shop->operations;
    const jss_hours *hours = shop->hours;
    const int32_t *order = batch->order, **parts = shop->parts;
    const int64_t *setups = shop->setup, *waits = shop->wait;
    const int32_t n_operations = shop->n_operations, n_rows = shop->n_jobs + shop->n_machines;
    const jss_break **breaks = done->breaks + shop->n_machines;
    VECTOR *job = rows, *machine = job + shop->n_jobs;

    for (int32_t first = 0; first < batch->n_moves; first += LANES) {
        union { VECTOR all; LANE lane[LANES]; } lift, land, gap, moved_end, at_landing, at_gap;
        int32_t last = 0; /* of the positions that the moves touch */
        for (int lane = 0; lane < LANES; lane++) {
            const int32_t index = MIN(first + lane, batch->n_moves - 1);
            const jss_move move = batch->moves[index];
            const jss_setup_change change = batch->changes[index];
            lift.lane[lane] = (LANE)move.lifted, land.lane[lane] = (LANE)move.landing;
            gap.lane[lane] = (LANE)change.gap, moved_end.lane[lane] = (LANE)move.end;
            at_landing.lane[lane] = (LANE)change.at_landing;
            at_gap.lane[lane] = (LANE)change.at_gap;
            last = MAX(last, move.lifted);
            last = MAX(last, move.landing < n_operations ? move.landing : 0);
            last = MAX(last, change.gap < n_operations ? change.gap : 0);
        }
        for (int32_t row = 0; row < n_rows; row++) job[row] = SPLAT((LANE)done->ready[row]);
        if (hours) memcpy(breaks, done->breaks, (size_t)shop->n_machines * sizeof *breaks);

        for (int32_t i = done->at; i < n_operations; i++) {
            const int32_t op = order[i];
            const jss_operation operation = operations[op];
            const VECTOR here = SPLAT((LANE)i);
            VECTOR ready = job[operation.job], idle = machine[operation.machine];
            VECTOR setup = SPLAT((LANE)setups[op]);
            for (const int32_t *part = parts[op]; part && *part >= 0; part++)
                ready = LATER(ready, job[*part]);
            if (i <= last) {
                idle = IF_EQUAL(here, land.all, moved_end.all, idle);
                setup = IF_EQUAL(here, gap.all, at_gap.all, setup);
                setup = IF_EQUAL(here, land.all, at_landing.all, setup);
            }
            VECTOR ends = DELAY(LATER(ready, DELAY(idle, setup)), SPLAT((LANE)operation.duration));
            if (hours && ANY_LATER(ends, CLIPPED(breaks[operation.machine]->begin))
                && !NAME(take_breaks)(breaks + operation.machine, hours[operation.machine].pausing,
                                      idle, setup, ready, operation.duration, &ends))
                return 0;
            machine[operation.machine] = i <= last ? IF_EQUAL(here, lift.all, idle, ends) : ends;
            if (i <= last) ends = IF_EQUAL(here, lift.all, moved_end.all, ends);
            job[operation.job] = DELAY(ends, SPLAT((LANE)waits[op]));
        }
        for (int32_t row = 0; sizeof(LANE) == 2 && row < shop->n_jobs; row++)
            if (ANY_LATER(job[row], SPLAT(LANE_MAX - 1))) return 0;
        for (int side = 0; side < 2; side++)
            NAME(totals)(shop->objectives + side, rows, shop->n_jobs, batch->totals[side] + first);
    }
    return 1;
}

#undef CLIPPED
