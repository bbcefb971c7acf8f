/* Template: work that needs several calendars to be open, in every lane.
 * Needs what breaks.h needs. shop/joint_calendar.pyx does the same for one schedule. */

/* The end of work from `start` that pauses for each calendar which is needed after `done` of the
 * operation's work. Breaks are taken by their beginnings, less what earlier ones have covered. */
TARGET static inline VECTOR NAME(work_through)(joint_hours *hours, int64_t done, VECTOR start,
                                               VECTOR work) {
    const jss_break *next[1 + JSS_MAX_NEEDS];
    int count = 0;
    for (int k = 0; k < hours->count; k++)
        if (hours->until[k] > done) next[count++] = hours->next[k];
    VECTOR end = DELAY(start, work);
    for (int64_t covered = 0; count;) {
        int first = 0;
        for (int k = 1; k < count; k++) first = next[k]->begin < next[first]->begin ? k : first;
        const jss_break *at = next[first]++;
        if (!ANY_LATER(end, CLIPPED(at->begin))) break;
        if (at->end == INT64_MAX) return hours->outlasted = 1, end;
        if (at->end > covered)
            end = NAME(paused)(start, end, CLIPPED(MAX(at->begin, covered)), CLIPPED(at->end));
        covered = MAX(covered, at->end);
    }
    return end;
}

/* When so much is done of work that may pause and begins as soon after `from` as it can. */
TARGET static VECTOR NAME(reached)(joint_hours *hours, VECTOR from, int64_t work) {
    for (int64_t done = 0, goal; done < work; done = goal) {
        goal = work;
        for (int k = 0; k < hours->count; k++)
            if (hours->until[k] > done) goal = MIN(goal, hours->until[k]);
        from = NAME(work_through)(hours, done, from, CLIPPED(goal - done));
    }
    return from;
}

/* The first start from which each calendar stays open for as long as it is needed. */
TARGET static VECTOR NAME(unbroken_start)(joint_hours *hours, VECTOR start) {
    for (int k = 0, settled = 0; settled < hours->count; k = (k + 1) % hours->count) {
        const VECTOR before = start, length = CLIPPED(hours->until[k]);
        for (const jss_break *at = hours->next[k];
             hours->until[k] && ANY_LATER(DELAY(start, length), CLIPPED(at->begin)); at++) {
            if (at->end == INT64_MAX) return hours->outlasted = 1, start;
            start = IF_LATER(DELAY(start, length), CLIPPED(at->begin),
                             LATER(start, CLIPPED(at->end)), start);
        }
        settled = ANY_LATER(start, before) ? 1 : settled + 1;
    }
    return start;
}

/* The least time from `low` to `high` from which what follows the first `lead` of the work begins
 * no sooner than `done`. It is found by bisection, and `high` is known to be late enough. */
TARGET static VECTOR NAME(late_enough)(joint_hours *hours, VECTOR low, VECTOR high, int64_t lead,
                                       VECTOR done) {
    int64_t step = 1;
    while (ANY_LATER(SUBTRACT(high, low), CLIPPED(2 * step - 1))) step *= 2;
    for (; step; step /= 2) {
        const VECTOR ahead = DELAY(low, CLIPPED(step - 1));
        const VECTOR tried = IF_LATER(ahead, high, high, ahead);
        low = IF_LATER(NAME(reached)(hours, tried, lead + 1), done, low, DELAY(tried, SPLAT(1)));
    }
    return low;
}
