/* Template: timetable.h for JSS_REPLICAS timetables at once, one in each 16-bit lane.
 * Needs what that needs, and MAGNITUDE. */

/* JSS_CELL times how far a delay lies beyond the present ones. */
TARGET static inline VECTOR NAME(beyond)(int32_t delay, const int16_t *present) {
    return MULTIPLY(SUBTRACT(SPLAT((int16_t)delay), LOAD(present)), SPLAT(JSS_CELL));
}

/* Adds a step. For each delay of its band, `path` then has the least cost of the steps so far
 * within it, and `choice` the step's shift on that way. Returns the least of all. */
TARGET static INLINED VECTOR NAME(extend_paths)(const jss_booking *booking, range delays,
                                                const int16_t *present, const int16_t *cost,
                                                int16_t *path, int16_t *choice, VECTOR before,
                                                const size_t to_bank) {
    const VECTOR width = SPLAT((int16_t)(booking->width * JSS_CELL));
    const int16_t *const from = cost + ROW(booking->earliest);
    const int16_t *const to = from + ROW(booking->width);
    VECTOR shift = NAME(beyond)(delays.first, present), chosen = shift, best = SPLAT(INT16_MAX);
    ROLLED for (size_t at = ROW(delays.first); at <= ROW(delays.last); at += JSS_REPLICAS) {
        /* As in timetable.h. Less the best `before`, so that long routes do not run out. */
        const VECTOR apart = EARLIER(MAGNITUDE(shift), width);
        VECTOR whole = SUBTRACT(apart, before);
        if (to_bank) {
            const VECTOR bank = SUBTRACT(LOAD(to + to_bank + at), LOAD(from + to_bank + at));
            whole = ADD(whole, ADD(apart, bank));
        }
        whole = ADD(whole, SUBTRACT(LOAD(to + at), LOAD(from + at)));
        whole = ADD_SATURATING(whole, LOAD(path + at));
        chosen = IF_LATER(best, whole, shift, chosen);
        best = EARLIER(best, whole);
        STORE(path + at, best);
        STORE(choice + at, chosen);
        shift = ADD(shift, SPLAT(JSS_CELL));
    }
    return best;
}

/* As in timetable.h: the cost so far at a step's `delays`, from the path of those `before`. */
TARGET static inline void NAME(carry_over_replicas)(const jss_anchor *anchor, range delays,
                                                    const int16_t *path, const range *before,
                                                    int16_t *carried) {
    ROLLED for (int32_t delay = delays.first; delay <= delays.last; delay++) {
        VECTOR cost = SPLAT(0);
        if (before) {
            const int32_t at = jss_delay_before(anchor, delay);
            cost = at < before->first ? SPLAT(INT16_MAX) : LOAD(path + ROW(MIN(at, before->last)));
        }
        STORE(carried + ROW(delay),
              ADD_SATURATING(cost, SPLAT(jss_interruption_cost(anchor, delay))));
    }
}

/* The last delays that are best with the job's own charges. */
TARGET static inline VECTOR NAME(best_ends)(const int16_t *path, const int32_t *charges,
                                            range delays) {
    VECTOR best = SPLAT(INT16_MAX), chosen = SPLAT((int16_t)delays.first);
    for (int32_t delay = delays.first; delay <= delays.last; delay++) {
        const int16_t charge = (int16_t)MIN(charges[delay - delays.first] - charges[0], INT16_MAX);
        const VECTOR whole = ADD_SATURATING(LOAD(path + ROW(delay)), SPLAT(charge));
        chosen = IF_LATER(best, whole, SPLAT((int16_t)delay), chosen);
        best = EARLIER(best, whole);
    }
    return chosen;
}

TARGET static inline void NAME(rebook_replicas)(const jss_booking *booking, jss_spread *spread,
                                                const int16_t *delays, int16_t *cost) {
    const VECTOR none = SPLAT(0), width = SPLAT((int16_t)(booking->width * JSS_CELL));
    int16_t least = INT16_MAX, most = 0; /* of the new delays */
    int16_t first = INT16_MAX, last = 0; /* of the old and new ones, where these differ */
    ROLLED for (size_t lane = 0; lane < JSS_REPLICAS; lane++) {
        const int16_t old = spread->delay[lane], new = delays[lane], stays = (int16_t)-(old == new);
        const int16_t low = (int16_t)(MIN(old, new) | (stays & INT16_MAX));
        const int16_t high = (int16_t)(MAX(old, new) & ~stays);
        least = MIN(least, new), most = MAX(most, new);
        first = MIN(first, low), last = MAX(last, high);
    }
    spread->least = least, spread->most = most;
    const size_t begin = ROW(booking->earliest + first), to_bank = ROW(booking->to_bank);
    const size_t end = ROW(booking->earliest + last + booking->width);
    for (size_t lane = 0; lane < JSS_REPLICAS; lane += LANES) {
        VECTOR into_old = NAME(beyond)(first, spread->delay + lane);
        VECTOR into_new = NAME(beyond)(first, delays + lane);
        ROLLED for (size_t at = begin + lane; at < end; at += JSS_REPLICAS) {
            const VECTOR change = SUBTRACT(EARLIER(LATER(into_new, none), width),
                                           EARLIER(LATER(into_old, none), width));
            STORE(cost + at, ADD(LOAD(cost + at), change));
            if (to_bank) STORE(cost + to_bank + at, ADD(LOAD(cost + to_bank + at), change));
            into_old = ADD(into_old, SPLAT(JSS_CELL)), into_new = ADD(into_new, SPLAT(JSS_CELL));
        }
    }
    memcpy(spread->delay, delays, sizeof spread->delay);
}

TARGET static void NAME(replan_replicas)(const jss_timetable *table, const jss_replicas *replicas,
                                         const jss_route *route, int32_t reach) {
    const jss_booking *const bookings = route->bookings;
    jss_spread *const spreads = replicas->spreads + (bookings - replicas->bookings);
    const int32_t last = route->n_steps - 1;
    const range ends = band_around(bookings + last, spreads + last, reach);
    const size_t row = ROW(route->n_delays);
    int32_t charges[JSS_LONGEST_REPLICA];
    int16_t ends_chosen[JSS_REPLICAS];
    memset(charges, 0, (size_t)(ends.last + 1 - ends.first) * sizeof *charges);
    NAME(add_charges)(table, route, ends.first, ends.last + 1 - ends.first, charges);

    for (size_t lane = 0; lane < JSS_REPLICAS; lane += LANES) {
        int16_t *path = replicas->paths[0] + lane;
        VECTOR best = SPLAT(0);
        range delays = {0, -1};
        for (int32_t step = 0; step <= last; step++) {
            const range before = delays;
            delays = band_around(bookings + step, spreads + step, reach);
            if (route->anchors) {
                int16_t *const carried = replicas->paths[step & 1] + lane;
                NAME(carry_over_replicas)(route->anchors + step, delays, path,
                                          step ? &before : NULL, carried);
                path = carried;
            } else {
                ROLLED for (int32_t at = MAX(before.last + 1, delays.first);
                            at <= delays.last; at++)
                    STORE(path + ROW(at), best);
            }
            const int16_t *const present = spreads[step].delay + lane;
            const int16_t *const cost = replicas->cost + lane;
            int16_t *const choice = replicas->choices + step * row + lane;
            const jss_booking *const booking = bookings + step;
            /* Written twice, so that the loop without a bank is compiled on its own. */
            if (booking->to_bank)
                best = NAME(extend_paths)(booking, delays, present, cost, path, choice, best,
                                          ROW(booking->to_bank));
            else best = NAME(extend_paths)(booking, delays, present, cost, path, choice, best, 0);
        }
        STORE(ends_chosen + lane, NAME(best_ends)(path, charges, ends));
    }

    /* Each step's new delays take the place of its first choices. */
    for (int32_t step = last; step >= 0; step--) {
        int16_t *const choice = replicas->choices + step * row;
        const int16_t *const next = step < last ? choice + row : ends_chosen;
        const range delays = band_around(bookings + step, spreads + step, reach);
        for (size_t lane = 0; lane < JSS_REPLICAS; lane++) {
            int32_t most = next[lane];
            if (route->anchors && step < last)
                most = MAX(jss_delay_before(route->anchors + step + 1, most), delays.first);
            const int16_t shift = choice[ROW(MIN(most, delays.last)) + lane];
            choice[lane] = (int16_t)(spreads[step].delay[lane] + (shift >> JSS_CELL_BITS));
        }
    }
    for (int32_t step = last; step >= 0; step--)
        NAME(rebook_replicas)(bookings + step, spreads + step, replicas->choices + step * row,
                              replicas->cost);
}

TARGET static int32_t NAME(reprice_replicas)(const jss_timetable *table,
                                             const jss_replicas *replicas, int16_t step) {
    int16_t *const price = replicas->price, *const cost = replicas->cost;
    const size_t end = ROW(table->n_cells);
    const int leak = table->leak;
    int32_t overlap = 0;
    for (size_t lane = 0; lane < JSS_REPLICAS; lane += LANES) {
        VECTOR before = SPLAT(0), now = LOAD(price + lane), old_sum = before, sum = before;
        for (size_t at = lane; at < end; at += JSS_REPLICAS) {
            const VECTOR after = LOAD(price + at + ROW(1)), next_sum = LOAD(cost + at + ROW(1));
            const VECTOR own = SUBTRACT(next_sum, old_sum);
            const VECTOR booked = SUBTRACT(own, SHIFT_DOWN(now, JSS_PRICE_BITS));
            const VECTOR raised = NAME(new_price)(now, ADD(before, after), booked, step, leak);
            sum = ADD(sum, ADD(booked, SHIFT_DOWN(raised, JSS_PRICE_BITS)));
            STORE(price + at, raised);
            STORE(cost + at + ROW(1), sum);
            overlap += COUNT_LATER(booked, SPLAT(JSS_CELL));
            before = now, now = after, old_sum = next_sum;
        }
    }
    return overlap;
}
