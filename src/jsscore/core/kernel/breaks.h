/* Template: how a machine's breaks put off an operation, in every lane.
 * Needs NAME, TARGET, VECTOR, SPLAT, LATER, SUBTRACT, LANE_MAX, these two that compare a > b:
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
