/* Template: replanning a job and repricing a timetable, with a cell in each 32-bit lane.
 * Needs what rollout.h needs, and LOAD, STORE, SUBTRACT, AND, OR and these:
 *   LAST(a)          the last lane, in all lanes
 *   UP(a, fill, by)  each lane moved up, with `fill` below
 *   SCAN(STEP)       STEP(1) STEP(2) STEP(4) and so on, below the number of lanes */

TARGET static inline VECTOR NAME(running_least)(VECTOR a) {
#define STEP(by) a = EARLIER(a, UP(a, SPLAT(INT32_MAX), by));
    SCAN(STEP)
#undef STEP
    return a;
}

TARGET static inline VECTOR NAME(running_sum)(VECTOR a) {
#define STEP(by) a = ADD(a, UP(a, SPLAT(0), by));
    SCAN(STEP)
#undef STEP
    return a;
}

/* The cost in the high bits and the delay in the low ones, so that one minimum finds both. */
#define TAGGED(cost, delay) OR(AND(cost, SPLAT(-JSS_MAX_DELAYS)), delay)

/* Fills row k + 1 of `paths` with the cheapest way to book steps 0 to k within each delay. */
TARGET static void NAME(find_paths)(const jss_timetable *table, const jss_route *route,
                                    int32_t least_delay, size_t count) {
    const size_t stride = JSS_PADDED(count);
    const int32_t *costs = table->cost + least_delay, *distances = table->distance + least_delay;
    const jss_booking *booking = route->bookings, *stop = booking + route->n_steps;
    int32_t *path = table->paths;
    for (size_t at = 0; at < count; at += LANES) STORE(path + at, SPLAT(0));
    for (; booking < stop; booking++, path += stride) {
        const int32_t *from = costs + booking->earliest, *to = from + booking->width;
        const int32_t *distance = distances - booking->delay;
        const VECTOR width = SPLAT(booking->width * JSS_CELL);
        VECTOR tag = LOAD(COUNTING), least = SPLAT(INT32_MAX);
        for (size_t at = 0; at < count; at += LANES, tag = ADD(tag, SPLAT(LANES))) {
            /* The booking is still in the table. Rather than refund the cells where it meets
             * itself, charge for the others too: that adds the same to every delay. */
            VECTOR cost = EARLIER(width, LOAD(distance + at));
            cost = ADD(cost, SUBTRACT(LOAD(to + at), LOAD(from + at)));
            least = EARLIER(least, NAME(running_least)(TAGGED(ADD(cost, LOAD(path + at)), tag)));
            STORE(path + stride + at, least);
            least = LAST(least);
        }
    }
}

TARGET static void NAME(rebook)(const jss_timetable *table, jss_booking *booking, int32_t delay) {
    const int32_t from = MIN(booking->delay, delay);
    const int32_t count = MAX(booking->delay, delay) - from + booking->width;
    const VECTOR width = SPLAT(booking->width * JSS_CELL);
    const int32_t *into_old = table->past + from - booking->delay;
    const int32_t *into_new = table->past + from - delay;
    int32_t *cost = table->cost + booking->earliest + from;
    booking->delay = delay;
    /* Also where it stays: that costs less than a branch which cannot be predicted. */
    for (size_t at = 0; at < (size_t)count; at += LANES) {
        const VECTOR change =
            SUBTRACT(EARLIER(LOAD(into_new + at), width), EARLIER(LOAD(into_old + at), width));
        STORE(cost + at, ADD(LOAD(cost + at), change));
    }
}

TARGET static void NAME(replan)(const jss_timetable *table, const jss_route *route,
                                int32_t least_delay, int32_t count) {
    const size_t stride = JSS_PADDED(count);
    const int32_t *path = table->paths + (size_t)route->n_steps * stride;
    const float *charges = route->charges + least_delay, urgency = table->urgency;
    int32_t best = INT32_MAX;
    NAME(find_paths)(table, route, least_delay, (size_t)count);
    for (int32_t tag = 0; tag < count; tag++) {
        const uint32_t cost = (uint32_t)path[tag] + (uint32_t)(int32_t)(urgency * charges[tag]);
        best = MIN(best, ((int32_t)cost & -JSS_MAX_DELAYS) | tag);
    }
    for (int32_t step = route->n_steps - 1; step >= 0; step--, path -= stride) {
        best = path[best & (JSS_MAX_DELAYS - 1)];
        NAME(rebook)(table, route->bookings + step, least_delay + (best & (JSS_MAX_DELAYS - 1)));
    }
}

TARGET static int32_t NAME(reprice)(jss_timetable *table, int32_t step) {
    int32_t *__restrict price = table->price, *__restrict next = table->next_price;
    int32_t *__restrict cost = table->cost;
    const int32_t n_cells = table->n_cells;
    int32_t overlap = 0;
    for (int32_t cell = 0; cell < n_cells; cell++) {
        const int32_t now = price[cell], curvature = price[cell - 1] + price[cell + 1] - 2 * now;
        const uint32_t booked = (uint32_t)cost[cell + 1] - (uint32_t)cost[cell] - (uint32_t)now;
        const int32_t excess = (int32_t)(booked / JSS_CELL) - 1;
        /* Prices spread to their neighbours, and leak away, which also bounds them. */
        const int32_t raised = now + step * MIN(excess, 4) + (curvature >> 2) - (now >> 7);
        next[cell] = MAX(raised, 0);
        cost[cell] = (int32_t)(booked + (uint32_t)next[cell]);
        overlap += MAX(excess, 0);
    }
    VECTOR sum = SPLAT(0);
    for (size_t at = 0; at <= (size_t)n_cells; at += LANES) {
        const VECTOR own = LOAD(cost + at);
        sum = ADD(sum, NAME(running_sum)(own));
        STORE(cost + at, SUBTRACT(sum, own));
        sum = LAST(sum);
    }
    table->price = next, table->next_price = price;
    return overlap;
}

#undef TAGGED
#undef LOAD
#undef STORE
#undef AND
#undef OR
#undef UP
#undef SCAN
#undef LAST
