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

enum { DELAYS = 37, WIDEST = 5, VISITS = 3, LENGTH = 64, CELLS = VISITS * LENGTH };
enum { RAMP = 2 * JSS_WIDEST_BAND + JSS_BAND, STEP = 100 };

/* One job among the bookings of others, with a machine for each of its steps. */
typedef struct {
    int16_t others[CELLS], price[CELLS], delay[VISITS];
} timetable;
static jss_booking plan[VISITS];
static jss_route route;

static void random_route(void) {
    for (int step = 0, ready = 0; step < VISITS; ready += plan[step++].width)
        plan[step] = (jss_booking){step * LENGTH + ready, 1 + (int32_t)below(WIDEST), 0, 0};
    route = (jss_route){plan, VISITS, (int32_t)below(9), DELAYS, {{0, 0, 0}}};
    for (int k = 0; k < JSS_CHARGES; k++)
        route.charges[k] = (jss_charge){(int32_t)below(DELAYS) - 1, (float)below(99), (float)below(9)};
}

static timetable random_timetable(void) {
    timetable table;
    for (int cell = 0; cell < CELLS; cell++)
        table.others[cell] = (int16_t)below(3), table.price[cell] = (int16_t)below(999);
    for (int step = 0; step < VISITS; step++) table.delay[step] = (int16_t)(9 + 9 * step + below(9));
    return table;
}

static int booked(const timetable *table, int cell) {
    const int step = cell / LENGTH, place = cell - plan[step].earliest - table->delay[step];
    return table->others[cell] + (0 <= place && place < plan[step].width);
}

static int cell_cost(const timetable *table, int cell, int bookings) {
    return JSS_CELL * bookings + (table->price[cell] >> JSS_PRICE_BITS);
}

static void write_out(const timetable *table, int16_t *cost, int16_t *price, int stride) {
    for (int cell = 0, sum = 0; cell < CELLS; cell++) {
        price[cell * stride] = table->price[cell];
        cost[(cell + 1) * stride] = (int16_t)(sum += cell_cost(table, cell, booked(table, cell)));
    }
}

static int plan_cost(const timetable *table, const int16_t *delay) {
    int sum = 0;
    for (const jss_charge *each = route.charges; each < route.charges + JSS_CHARGES; each++)
        if (delay[VISITS - 1] > each->grace)
            sum += (int)(each->jump + each->rate * (float)(delay[VISITS - 1] - each->grace));
    for (int step = 0; step < VISITS; step++)
        for (int k = 0, cell = plan[step].earliest + delay[step]; k < plan[step].width; k++, cell++)
            sum += cell_cost(table, cell, table->others[cell]);
    return sum;
}

static int is_best(const timetable *table) {
    const int16_t *delay = table->delay;
    const int cost = plan_cost(table, delay);
    int right = route.least_delay <= delay[0] && delay[0] <= delay[1] && delay[1] <= delay[2];
    for (int16_t a = (int16_t)route.least_delay; a < DELAYS; a++)
        for (int16_t b = a; b < DELAYS; b++)
            for (int16_t c = b; c < DELAYS; c++) right &= cost <= plan_cost(table, (int16_t[]){a, b, c});
    return right && delay[2] < DELAYS;
}

/* Whether the costs are those of the bookings and the new prices. Counts down the contested cells. */
static int adds_up(timetable *table, const int16_t *cost, const int16_t *price, int stride,
                   int32_t *contested) {
    int right = 1;
    for (int cell = 0; cell < CELLS; cell++) {
        const int16_t own = (int16_t)(cost[(cell + 1) * stride] - cost[cell * stride]);
        table->price[cell] = price[cell * stride];
        right &= own == cell_cost(table, cell, booked(table, cell));
        *contested -= booked(table, cell) > 1;
    }
    return right;
}

static int plan_right(int simd) {
    static int16_t distance[2 * RAMP], past[2 * RAMP], paths[(VISITS + 1) * 4 * JSS_BAND];
    int16_t cost[CELLS + JSS_WIDEST_BAND] = {0}, prices[2][CELLS + 2] = {{0}};
    for (int i = -JSS_WIDEST_BOOKING; i <= JSS_WIDEST_BOOKING; i++) {
        distance[RAMP + i] = (int16_t)(abs(i) * JSS_CELL);
        past[RAMP + i] = (int16_t)(LATER(i, 0) * JSS_CELL);
    }
    random_route();
    timetable table = random_timetable();
    jss_timetable data = {CELLS, cost, prices[0] + 1, prices[1] + 1, paths, distance + RAMP,
                          past + RAMP, 1, 7};
    write_out(&table, cost, data.price, 1);
    for (int step = 0; step < VISITS; step++) plan[step].delay = table.delay[step];
    jss_replan(simd, &data, &route, 2 * JSS_BAND);
    for (int step = 0; step < VISITS; step++) table.delay[step] = (int16_t)plan[step].delay;
    int32_t contested = jss_reprice(simd, &data, STEP);
    return is_best(&table) && adds_up(&table, cost, data.price, 1, &contested) && !contested;
}

static int replicas_right(int simd) {
    enum { N = JSS_REPLICAS };
    int16_t cost[(CELLS + 1) * N] = {0}, price[(CELLS + 1) * N] = {0};
    int16_t path[DELAYS * N], choices[VISITS * DELAYS * N];
    jss_spread spreads[VISITS];
    timetable tables[N];
    random_route();
    for (int lane = 0; lane < N; lane++) {
        tables[lane] = random_timetable();
        write_out(tables + lane, cost + lane, price + lane, N);
        for (int step = 0; step < VISITS; step++) {
            spreads[step].delay[lane] = tables[lane].delay[step];
            spreads[step].least = (int16_t)(9 + 9 * step), spreads[step].most = (int16_t)(17 + 9 * step);
        }
    }
    const jss_timetable data = {.n_cells = CELLS, .urgency = 1, .leak = 7};
    const jss_replicas replicas = {plan, spreads, cost, price, path, choices};
    jss_replan_replicas(simd, &data, &replicas, &route, 1); /* leaves a narrow spread to go on from */
    jss_replan_replicas(simd, &data, &replicas, &route, DELAYS);
    int32_t right = 1, contested = jss_reprice_replicas(simd, &data, &replicas, STEP);
    for (int lane = 0, tried = (int)below(N); lane < N; lane++) {
        for (int step = 0; step < VISITS; step++) tables[lane].delay[step] = spreads[step].delay[lane];
        right &= lane != tried || is_best(tables + lane);
        right &= adds_up(tables + lane, cost + lane, price + lane, N, &contested);
    }
    return right && !contested;
}

int main(void) {
    const int64_t longest[] = {3, 99, 1000000, 1000000000000};
    int32_t plain[OPS * JSS_ROLLOUTS], vector[OPS * JSS_ROLLOUTS];
    int passed = 0, failed = 0;
    for (int simd = JSS_PORTABLE; simd <= jss_best_simd(); simd++)
        for (int trial = 0; trial < TRIALS; trial++) {
            roll_out(JSS_SCALAR, (uint64_t)trial, plain);
            roll_out(simd, (uint64_t)trial, vector);
            int right = !memcmp(plain, vector, sizeof plain) && plan_right(simd) && replicas_right(simd)
                        && lanes_right(simd, longest[trial % 4], trial / 4 % 6)
                        && timed_lanes_right(simd, longest[trial % 4], trial / 4 % 6);
            passed += right, failed += !right;
        }
    printf("best path %d: %d right, %d wrong\n", jss_best_simd(), passed, failed);
    return failed || !passed;
}
