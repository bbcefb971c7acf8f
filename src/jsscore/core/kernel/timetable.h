/* Template: replanning a job and repricing a timetable, with a cell in each 16-bit lane.
 * Needs what lanes.h needs, and LOAD, STORE, SUBTRACT, EARLIER, MULTIPLY and these:
 *   SHIFT_DOWN(a, bits)  with the sign
 *   DEDUCT(a, b)         a - b without signs, and 0 in place of less
 *   COUNT_LATER(a, b)    the number of lanes in which a > b
 *   LAST(a)              the last lane, in all lanes
 *   SCAN(STEP, a)        STEP(b) for the shifts b of `a` that bring each lane all those below it */

TARGET static inline VECTOR NAME(running_most)(VECTOR a) {
#define STEP(below) a = LATER(a, below);
    SCAN(STEP, a)
#undef STEP
    return a;
}

TARGET static inline VECTOR NAME(running_sum)(VECTOR a) {
#define STEP(below) a = ADD(a, below);
    SCAN(STEP, a)
#undef STEP
    return a;
}

/* For each delay in a step's band, what is left after the steps before it. `path` is that of the
 * step before, whose delays do not count the same time where the machines have different breaks. */
TARGET static inline void NAME(carry_over)(const jss_route *route, int32_t step,
                                           const int16_t *path, int32_t band, int16_t *carried) {
    const jss_anchor *anchor = route->anchors + step;
    const jss_booking *booking = route->bookings + step;
    for (int32_t at = 0; at < band; at++) {
        const int32_t delay = booking->least + at;
        const int32_t before = step ? jss_delay_before(anchor, delay) - booking[-1].least : 0;
        const int32_t left = before < 0 ? 0 : path[MIN(before, band - 1)];
        carried[at] = (int16_t)MAX(left - jss_interruption_cost(anchor, delay), 0);
    }
}

/* Fills row k + 1 of `paths`: what is left of INT16_MAX after the cheapest way to book steps 0 to k
 * within each delay of the band. A row's second half stands for all delays beyond. */
TARGET static INLINED void NAME(find_paths)(const jss_timetable *table, const jss_route *route,
                                            const size_t band) {
    const VECTOR full = SPLAT(INT16_MAX);
    const jss_booking *booking = route->bookings, *stop = booking + route->n_steps;
    const int16_t *const costs = table->cost, *const distances = table->distance;
    int16_t *path = table->paths, carried[JSS_WIDEST_BAND];
    VECTOR best = full;
    int32_t before = booking->least;
    for (size_t at = 0; at < band; at += LANES) STORE(path + at, full);
    for (; booking < stop; before = booking++->least) {
        const int16_t *from = costs + booking->earliest + booking->least;
        const int16_t *to = from + booking->width;
        const int16_t *distance = distances + booking->least - booking->delay;
        const int16_t *previous = carried;
        const int32_t to_bank = booking->to_bank;
        if (route->anchors)
            NAME(carry_over)(route, (int32_t)(booking - route->bookings), path, (int32_t)band,
                             carried);
        else previous = path + MIN((size_t)(booking->least - before), band);
        const VECTOR width = SPLAT((int16_t)(booking->width * JSS_CELL));
        const VECTOR refill = SUBTRACT(full, best); /* so that long routes do not run out */
        best = SPLAT(0), path += 2 * band;
        for (size_t at = 0; at < band; at += LANES) {
            /* The booking is still in the table. Rather than refund the cells where it meets
             * itself, charge for the others too: that adds the same to every delay. */
            VECTOR cost = EARLIER(width, LOAD(distance + at));
            if (to_bank) {
                const VECTOR bank = SUBTRACT(LOAD(to + to_bank + at), LOAD(from + to_bank + at));
                cost = ADD(ADD(cost, cost), ADD(bank, SPLAT((int16_t)booking->unbooked)));
            }
            cost = ADD(cost, SUBTRACT(LOAD(to + at), LOAD(from + at)));
            const VECTOR left = DEDUCT(ADD_SATURATING(LOAD(previous + at), refill), cost);
            best = LATER(best, NAME(running_most)(left));
            STORE(path + at, best);
            STORE(path + band + at, full);
            best = LAST(best);
        }
    }
}

/* Adds what the job pays itself for each of `count` last delays, from `least` on. */
TARGET static INLINED void NAME(add_charges)(const jss_timetable *table, const jss_route *route,
                                             int32_t least, const int32_t count, int32_t *cost) {
    const jss_anchor *last = route->anchors ? route->anchors + route->n_steps - 1 : NULL;
    const int32_t first_end = last ? jss_clock_end(last, least) : least;
    const int32_t delayed = last ? first_end - jss_clock_end(last, 0) : least;
    int32_t later[JSS_WIDEST_BAND]; /* than with the least delay, on the clock */
    for (int32_t at = 0; at < count; at++)
        later[at] = last ? MIN(jss_clock_end(last, least + at) - first_end, JSS_WIDEST_BAND) : at;
    for (const jss_charge *each = route->charges; each < route->charges + JSS_CHARGES; each++) {
        const int32_t grace = each->grace - delayed;
        const int32_t rate = (int32_t)(table->urgency * each->rate * 256);
        const int32_t jump = (int32_t)(table->urgency * each->jump);
        if (grace >= later[count - 1] || !(rate | jump)) continue;
        for (int32_t at = 0; at < count; at++)
            cost[at] += later[at] > grace ? jump + (rate * (later[at] - MAX(grace, -1)) >> 8) : 0;
    }
}

/* The place in the last step's band that is best with the job's own charges. */
TARGET static INLINED int32_t NAME(best_end)(const jss_timetable *table, const jss_route *route,
                                             const int16_t *path, const int32_t band) {
    const jss_booking *last = route->bookings + route->n_steps - 1;
    const int32_t least = last->least, count = MIN(band, last->highest + 1 - least);
    int32_t cost[JSS_WIDEST_BAND], best = INT32_MAX;
    for (int32_t at = 0; at < band; at++) cost[at] = -path[at];
    NAME(add_charges)(table, route, least, band, cost);
    for (int32_t at = 0; at < count; at++)
        best = MIN(best, MIN(cost[at], 1 << 19) * JSS_WIDEST_BAND + at);
    return best & (JSS_WIDEST_BAND - 1);
}

TARGET static inline void NAME(rebook)(const jss_timetable *table, jss_booking *booking,
                                       int32_t delay) {
    const int32_t from = MIN(booking->delay, delay);
    const int32_t count = MAX(booking->delay, delay) - from + booking->width;
    const VECTOR width = SPLAT((int16_t)(booking->width * JSS_CELL));
    const int16_t *into_old = table->past + from - booking->delay;
    const int16_t *into_new = table->past + from - delay;
    int16_t *cost = table->cost + booking->earliest + from;
    const int32_t to_bank = booking->to_bank;
    booking->delay = delay;
    for (size_t at = 0; at < (size_t)count; at += LANES) {
        const VECTOR change =
            SUBTRACT(EARLIER(LOAD(into_new + at), width), EARLIER(LOAD(into_old + at), width));
        STORE(cost + at, ADD(LOAD(cost + at), change));
        if (to_bank) STORE(cost + to_bank + at, ADD(LOAD(cost + to_bank + at), change));
    }
}

TARGET static INLINED void NAME(replan_within)(const jss_timetable *table, const jss_route *route,
                                               const int32_t band) {
    jss_booking *const first = route->bookings, *booking = first;
    for (; booking < first + route->n_steps; booking++)
        booking->least
            = MAX(MIN(booking->delay - band / 2, booking->highest + 1 - band), booking->lowest);
    NAME(find_paths)(table, route, (size_t)band);
    const int16_t *path = table->paths + (size_t)route->n_steps * 2 * band;
    int32_t delay = booking[-1].least + NAME(best_end)(table, route, path, band);
    for (; booking > first; path -= 2 * band) {
        booking--;
        const VECTOR best = SPLAT(path[MIN(delay - booking->least, band - 1)]);
        int32_t worse = 0, more;
        do worse += more = COUNT_LATER(best, LOAD(path + worse));
        while (more == LANES);
        delay = booking->least + worse;
        if (delay != booking->delay) NAME(rebook)(table, booking, delay);
        if (route->anchors && booking > first) {
            delay = jss_delay_before(route->anchors + (booking - first), delay);
            delay = MAX(MIN(delay, booking[-1].highest), booking[-1].least);
        }
    }
}

TARGET static void NAME(replan)(const jss_timetable *table, const jss_route *route, int32_t band) {
    if (band == JSS_BAND) NAME(replan_within)(table, route, JSS_BAND); /* the usual one, unrolled */
    else NAME(replan_within)(table, route, band);
}

/* Prices also spread to their neighbours, whose sum is `around`, and leak away. */
TARGET static inline VECTOR NAME(new_price)(VECTOR now, VECTOR around, VECTOR booked, int16_t step,
                                            int leak) {
    const VECTOR excess = SUBTRACT(EARLIER(SHIFT_DOWN(booked, JSS_CELL_BITS), SPLAT(5)), SPLAT(1));
    VECTOR price = ADD(now, SHIFT_DOWN(SUBTRACT(around, ADD(now, now)), 2));
    price = ADD(SUBTRACT(price, SHIFT_DOWN(now, leak)), MULTIPLY(excess, SPLAT(step)));
    return EARLIER(LATER(price, SPLAT(0)), SPLAT(INT16_MAX / 2));
}

TARGET static int32_t NAME(reprice)(jss_timetable *table, int16_t step) {
    int16_t *const price = table->price, *const next = table->next_price, *const cost = table->cost;
    const int leak = table->leak;
    const size_t n_cells = (size_t)table->n_cells;
    VECTOR sum = SPLAT(0);
    int32_t overlap = 0;
    for (size_t at = 0; at < n_cells; at += LANES) {
        const VECTOR now = LOAD(price + at), own = SUBTRACT(LOAD(cost + at + 1), LOAD(cost + at));
        const VECTOR booked = SUBTRACT(own, SHIFT_DOWN(now, JSS_PRICE_BITS));
        const VECTOR around = ADD(LOAD(price + at - 1), LOAD(price + at + 1));
        const VECTOR raised = NAME(new_price)(now, around, booked, step, leak);
        STORE(next + at, raised);
        const VECTOR renewed = ADD(booked, SHIFT_DOWN(raised, JSS_PRICE_BITS));
        sum = ADD(sum, NAME(running_sum)(renewed));
        STORE(cost + at, SUBTRACT(sum, renewed));
        sum = LAST(sum);
        overlap += COUNT_LATER(booked, SPLAT(JSS_CELL));
    }
    STORE(cost + n_cells, sum);
    table->price = next, table->next_price = price;
    return overlap;
}

#ifdef MAGNITUDE /* not for vectors with more lanes than there are replicas */
#include "replicas.h"
#undef MAGNITUDE
#endif

#undef LOAD
#undef STORE
#undef EARLIER
#undef MULTIPLY
#undef SHIFT_DOWN
#undef DEDUCT
#undef COUNT_LATER
#undef LAST
#undef SCAN
