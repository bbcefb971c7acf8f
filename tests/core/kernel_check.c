/* Checks every vector path of this processor without Python, so that it can run cross-compiled.
 * Each lane must equal a plain decode, each rollout the scalar path's, and each job's plan the best
 * of all that there are. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "kernel.h"

enum { JOBS = 9, MACHINES = 5, STEPS = 8, OPS = JOBS * STEPS, TRIALS = 300 };
#define LATER(a, b) ((a) > (b) ? (a) : (b))

static uint64_t state = 1;
static int64_t below(int64_t bound) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (int64_t)((state >> 11) % (uint64_t)bound);
}

static jss_operation operations[OPS];
static int64_t release[JOBS], due[JOBS], weight[JOBS];

static void decode(const int32_t *order, int64_t *end, int64_t *job) {
    int64_t machine[MACHINES] = {0};
    memcpy(job, release, sizeof release);
    for (int i = 0; i < OPS; i++) {
        jss_operation op = operations[order[i]];
        end[order[i]] = LATER(job[op.job], machine[op.machine]) + op.duration;
        job[op.job] = machine[op.machine] = end[order[i]];
    }
}

static int64_t total(int form, const int64_t *completion) {
    int64_t sum = 0;
    for (int job = 0; job < JOBS; job++) {
        int64_t late = completion[job] - due[job];
        if (form == JSS_FORM_makespan) sum = LATER(sum, completion[job]);
        if (form == JSS_FORM_flow) sum += completion[job];
        if (form == JSS_FORM_max_late) sum = LATER(sum, late);
        if (form == JSS_FORM_sum_late) sum += weight[job] * LATER(late, 0);
        if (form == JSS_FORM_count_late) sum += late > 0;
        if (form == JSS_FORM_sum_early) sum += weight[job] * LATER(-late, 0);
    }
    return sum;
}

static void random_shop(int64_t longest, int32_t *order) {
    int done[JOBS] = {0};
    for (int op = 0; op < OPS; op++)
        operations[op] = (jss_operation){below(longest), op / STEPS, (int32_t)below(MACHINES)};
    for (int job = 0; job < JOBS; job++)
        release[job] = below(longest), due[job] = below(20 * longest), weight[job] = below(5);
    for (int i = 0; i < OPS;) {
        int job = (int)below(JOBS);
        if (done[job] < STEPS) order[i++] = job * STEPS + done[job]++;
    }
}

/* The moves take an operation ahead of its machine predecessor, where its job is not in between. */
static int lanes_right(int simd, int64_t longest, int form) {
    int32_t order[OPS], moved[OPS], count = 0;
    int64_t end[OPS], moved_end[OPS], job[JOBS], expected[OPS], totals[2][OPS + JSS_MAX_LANES];
    jss_move moves[OPS];
    random_shop(longest, order);
    for (int from = 1; from < OPS; from++) {
        jss_operation lifted = operations[order[from]];
        int to = from - 1;
        while (to > 0 && operations[order[to]].job != lifted.job
               && operations[order[to]].machine != lifted.machine) to--;
        if (operations[order[to]].job == lifted.job || operations[order[to]].machine != lifted.machine)
            continue;
        memcpy(moved, order, sizeof order);
        memmove(moved + to + 1, moved + to, (size_t)(from - to) * sizeof *moved);
        moved[to] = order[from];
        decode(moved, moved_end, job);
        expected[count] = total(form, job);
        moves[count++] = (jss_move){moved_end[order[from]], from, to};
    }
    decode(order, end, job);
    jss_objective objective = {.form = form, .date = due, .weight = weight};
    jss_shop shop = {JOBS, MACHINES, OPS, operations, release, {objective, objective}, .is_timed = 0};
    jss_batch batch = {order, end, end, total(JSS_FORM_makespan, job), moves, NULL, count, {totals[0], totals[1]},
                       malloc(jss_scratch_bytes(&shop)), 0};
    jss_score(simd, &shop, &batch);
    free(batch.scratch);
    return count > 16 && !memcmp(totals[1], expected, (size_t)count * sizeof *expected);
}

/* With set-ups, waits, a job that waits for another, and breaks, worked out one by one. */
enum { BREAKS = 6 };
static jss_break breaks[MACHINES][BREAKS + 1];
static jss_hours hours[MACHINES];
static int64_t waits[OPS], change_time[3][3];

static int64_t work_until(int machine, int64_t time, int64_t work, int pausing) {
    for (const jss_break *at = breaks[machine]; work && at->begin < time + work; at++) {
        if (at->end <= time) continue;
        if (pausing && at->begin > time) work -= at->begin - time;
        time = at->end;
    }
    return time + work;
}

static int64_t setup_between(int before, int op) {
    return before < 0 || op < 0 ? 0 : change_time[before % 3][op % 3];
}

static void decode_timed(const int32_t *order, int64_t *setup, int64_t *end, int64_t *done,
                         int64_t *job) {
    int last[MACHINES];
    memset(last, -1, sizeof last);
    memcpy(job, release, sizeof release);
    for (int i = 0; i < OPS; i++) {
        const int op = order[i], machine = operations[op].machine, before = last[machine];
        int64_t ready = op == OPS - STEPS ? LATER(job[0], job[JOBS - 1]) : job[op / STEPS];
        setup[op] = setup_between(before, op);
        ready = LATER(ready, work_until(machine, before < 0 ? 0 : end[before], setup[op], 1));
        end[op] = work_until(machine, ready, operations[op].duration, hours[machine].pausing);
        job[op / STEPS] = done[op] = end[op] + waits[op];
        last[machine] = op;
    }
}

static int neighbour_on_machine(const int32_t *order, int at, int step) {
    const int machine = operations[order[at]].machine;
    for (at += step; 0 <= at && at < OPS && operations[order[at]].machine != machine;) at += step;
    return at;
}

static int timed_lanes_right(int simd, int64_t longest, int form) {
    static const int32_t first_job[] = {0, -1};
    const int32_t *parts[OPS] = {[OPS - STEPS] = first_job};
    int32_t shuffled[OPS], order[OPS], moved[OPS], count = 0, placed = 0;
    int64_t setup[OPS], end[OPS], done[OPS], job[JOBS], expected[OPS], span = 0;
    int64_t totals[2][OPS + JSS_MAX_LANES];
    jss_move moves[OPS];
    jss_setup_change changes[OPS];
    random_shop(longest, shuffled);
    for (int last = 0; last < 2; last++) /* the last job comes after its part */
        for (int i = 0; i < OPS; i++)
            if ((shuffled[i] >= OPS - STEPS) == last) order[placed++] = shuffled[i];
    for (int op = 0; op < OPS; op++) waits[op] = below(longest), change_time[op % 3][op / 3 % 3] = below(longest);
    for (int machine = 0; machine < MACHINES; machine++) {
        int64_t time = 0;
        for (int k = 0; k < BREAKS; k++) {
            breaks[machine][k].begin = time += 1 + below(6 * longest);
            breaks[machine][k].end = time += 1 + below(3 * longest);
        }
        breaks[machine][BREAKS] = (jss_break){INT64_MAX, INT64_MAX};
        hours[machine] = (jss_hours){breaks[machine], machine % 2};
    }
    for (int from = 1; from < OPS - STEPS; from++) {
        const int to = neighbour_on_machine(order, from, -1), op = order[from];
        const int gap = neighbour_on_machine(order, from, 1);
        int is_free = to >= 0;
        for (int i = to; is_free && i < from; i++) is_free = order[i] / STEPS != op / STEPS;
        if (!is_free) continue;
        memcpy(moved, order, sizeof order);
        memmove(moved + to + 1, moved + to, (size_t)(from - to) * sizeof *moved);
        moved[to] = op;
        decode_timed(moved, setup, end, done, job);
        expected[count] = total(form, job);
        changes[count] = (jss_setup_change){setup[order[to]], gap < OPS ? setup[order[gap]] : 0, gap};
        moves[count++] = (jss_move){end[op], from, to};
        span = LATER(span, LATER(end[op], longest));
    }
    decode_timed(order, setup, end, done, job);
    jss_objective objective = {.form = form, .date = due, .weight = weight};
    jss_shop shop = {JOBS, MACHINES, OPS, operations, release, {objective, objective}, .is_timed = 1,
                     .setup = setup, .wait = waits, .parts = parts, .hours = hours,
                     .last_break = 9 * BREAKS * (longest + 1)};
    span = LATER(span, total(JSS_FORM_makespan, job));
    jss_batch batch = {order, end, done, span, moves, changes, count, {totals[0], totals[1]},
                       malloc(jss_scratch_bytes(&shop)), 0};
    const int scored = jss_score(simd, &shop, &batch);
    free(batch.scratch);
    return scored && count > 8 && !memcmp(totals[1], expected, (size_t)count * sizeof *expected);
}

static void roll_out(int simd, uint64_t seed, int32_t *taken) {
    static _Alignas(JSS_VECTOR_BYTES) jss_job_row rows[JOBS];
    int32_t machine_ready[(MACHINES + 1) * JSS_ROLLOUTS] = {0};
    int32_t handicaps[(OPS + JOBS) * JSS_ROLLOUTS];
    jss_stage stages[OPS + JOBS];
    state = seed;
    for (int i = 0; i < OPS + JOBS; i++) {
        jss_stage stage = {16 * (int32_t)below(99), 16 * (int32_t)below(500),
                           JSS_ROLLOUTS * (int32_t)below(MACHINES), 0};
        stages[i] = i % (STEPS + 1) < STEPS ? stage : (jss_stage){0, 0, JSS_ROLLOUTS * MACHINES, 1};
    }
    for (int job = 0; job < JOBS; job++)
        for (int k = 0; k < JSS_ROLLOUTS; k++) {
            rows[job].earliest[k] = 0;
            rows[job].stage[k] = job * (STEPS + 1);
            rows[job].machine[k] = stages[job * (STEPS + 1)].machine;
            rows[job].handicap[k] = 16 * (int32_t)below(50);
        }
    jss_rollouts rollouts = {stages, rows, JOBS, 15, 0, {{0}, {0}}, handicaps, machine_ready, taken};
    for (int k = 0; k < JSS_ROLLOUTS; k++) {
        rollouts.factors.duration[k] = (float)below(500) / 1000;
        rollouts.factors.remaining[k] = (float)below(125) / -1000;
    }
    int32_t pause = simd == JSS_SCALAR ? 1 : OPS / 3;
    jss_roll_out(simd, &rollouts, 0, pause);
    jss_roll_out(simd, &rollouts, pause, OPS);
}

enum { DELAYS = 37, WIDEST = 5, VISITS = 3, LENGTH = DELAYS + VISITS * WIDEST, CELLS = 3 * LENGTH };
enum { ROW = LENGTH + JSS_CELLS_A_VECTOR, UNIT = JSS_MAX_DELAYS }; /* finer costs are rounded */

static void add_bookings(const jss_booking *bookings, int32_t *by_cell) {
    for (int step = 0; step < VISITS; step++)
        for (int cell = 0; cell < bookings[step].width; cell++)
            by_cell[bookings[step].earliest + bookings[step].delay + cell] += JSS_CELL;
}

static int32_t plan_cost(const jss_route *route, const int32_t *by_cell, int a, int b, int c) {
    int32_t delays[VISITS] = {a, b, c}, sum = (int32_t)route->charges[c];
    for (int step = 0; step < VISITS; step++)
        for (int cell = 0; cell < route->bookings[step].width; cell++)
            sum += by_cell[route->bookings[step].earliest + delays[step] + cell];
    return sum;
}

/* One job among the bookings of others, a machine for each of its steps. */
static int plan_right(int simd) {
    int32_t others[CELLS], cost[CELLS + JSS_CELLS_A_VECTOR] = {0}, prices[2][CELLS + 2] = {{0}};
    int32_t paths[(VISITS + 1) * ROW], distance[2 * ROW], past[2 * ROW], all[CELLS];
    int32_t least = (int32_t)below(9), best = INT32_MAX, surplus = 0;
    float charges[DELAYS] = {0};
    jss_booking plan[VISITS];
    for (int i = 0; i < 2 * ROW; i++)
        distance[i] = abs(i - ROW) * JSS_CELL, past[i] = LATER(i - ROW, 0) * JSS_CELL;
    for (int i = 1; i < DELAYS; i++) charges[i] = charges[i - 1] + (float)(UNIT * below(30));
    for (int step = 0, ready = 0; step < VISITS; ready += plan[step++].width)
        plan[step] = (jss_booking){step * LENGTH + ready, 1 + (int32_t)below(WIDEST), 9 + 9 * step};
    for (int cell = 0; cell < CELLS; cell++) {
        prices[0][cell + 1] = UNIT * (int32_t)below(99);
        all[cell] = others[cell] = prices[0][cell + 1] + JSS_CELL * (int32_t)below(3);
    }
    add_bookings(plan, all);
    for (int cell = 0; cell < CELLS; cell++) cost[cell + 1] = cost[cell] + all[cell];
    jss_route route = {plan, VISITS, 0, DELAYS, charges};
    jss_timetable table = {CELLS, cost, prices[0] + 1, prices[1] + 1, paths, distance + ROW,
                           past + ROW, 1};
    for (int a = least; a < DELAYS; a++)
        for (int b = a; b < DELAYS; b++)
            for (int c = b; c < DELAYS; c++)
                best = -LATER(-best, -plan_cost(&route, others, a, b, c));

    jss_replan(simd, &table, &route, least, DELAYS - least);
    int a = plan[0].delay, b = plan[1].delay, c = plan[2].delay;
    int right = least <= a && a <= b && b <= c && plan_cost(&route, others, a, b, c) == best;

    int32_t counted = jss_reprice(simd, &table, JSS_CELL / 3);
    add_bookings(plan, others);
    for (int cell = 0; cell < CELLS; cell++) {
        int32_t booked = others[cell] - prices[0][cell + 1];
        right &= cost[cell + 1] - cost[cell] == booked + table.price[cell];
        surplus += LATER(booked / JSS_CELL - 1, 0);
    }
    return right && counted == surplus;
}

int main(void) {
    const int64_t longest[] = {3, 99, 1000000, 1000000000000};
    int32_t plain[OPS * JSS_ROLLOUTS], vector[OPS * JSS_ROLLOUTS];
    int passed = 0, failed = 0;
    for (int simd = JSS_PORTABLE; simd <= jss_best_simd(); simd++)
        for (int trial = 0; trial < TRIALS; trial++) {
            roll_out(JSS_SCALAR, (uint64_t)trial, plain);
            roll_out(simd, (uint64_t)trial, vector);
            int right = !memcmp(plain, vector, sizeof plain) && plan_right(simd)
                        && lanes_right(simd, longest[trial % 4], trial / 4 % 6)
                        && timed_lanes_right(simd, longest[trial % 4], trial / 4 % 6);
            passed += right, failed += !right;
        }
    printf("best path %d: %d right, %d wrong\n", jss_best_simd(), passed, failed);
    return failed || !passed;
}
