/* Checks every vector path of this processor without Python, so that it can run cross-compiled.
 * Each lane must equal a full decode, and each job's plan must be the best of all that
 * there are. */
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
static int plain_lanes_right(int simd, int64_t longest, int form) {
    int32_t order[OPS], moved[OPS], count = 0;
    int64_t end[OPS], moved_end[OPS], job[JOBS], expected[OPS], totals[2][OPS + JSS_MAX_LANES];
    jss_move moves[OPS];
    random_shop(longest, order);
    for (int from = 1; from < OPS; from++) {
        jss_operation lifted = operations[order[from]];
        int to = from - 1;
        while (to > 0 && operations[order[to]].job != lifted.job
               && operations[order[to]].machine != lifted.machine) to--;
        if (operations[order[to]].job == lifted.job ||
            operations[order[to]].machine != lifted.machine)
            continue;
        memcpy(moved, order, sizeof order);
        memmove(moved + to + 1, moved + to, (size_t)(from - to) * sizeof *moved);
        moved[to] = order[from];
        decode(moved, moved_end, job);
        expected[count] = total(form, job);
        moves[count++] = (jss_move){.end = moved_end[order[from]], .lifted = from, .landing = to};
    }
    decode(order, end, job);
    jss_objective objective = {.form = form, .date = due, .weight = weight};
    jss_shop shop = {JOBS, MACHINES, OPS, operations, release, {objective, objective},
                     .is_plain = 1};
    jss_batch batch = {order, end, end, total(JSS_FORM_makespan, job), moves, count, {totals[0],
                       totals[1]},
                       malloc(jss_scratch_bytes(&shop)), .known = 0};
    jss_score(simd, &shop, &batch);
    free(batch.scratch);
    return count > 16 && !memcmp(totals[1], expected, (size_t)count * sizeof *expected);
}

/* With set-ups, waits, a job that waits for another, and breaks, worked out one by one. */
enum { BREAKS = 6 };
static jss_break breaks[MACHINES][BREAKS + 1];
static jss_hours hours[MACHINES];
static int64_t waits[OPS], change_time[3][3];

static void random_breaks(int64_t longest) {
    static const int32_t from_the_first[] = {0};
    for (int machine = 0; machine < MACHINES; machine++) {
        int64_t time = 0;
        for (int k = 0; k < BREAKS; k++) {
            breaks[machine][k].begin = time += 1 + below(6 * longest);
            breaks[machine][k].end = time += 1 + below(3 * longest);
        }
        breaks[machine][BREAKS] = (jss_break){INT64_MAX, INT64_MAX};
        hours[machine] = (jss_hours){breaks[machine], machine % 2, .index = from_the_first};
    }
}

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

static void decode_general(const int32_t *order, int64_t *setup, int64_t *end, int64_t *done,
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

static int general_lanes_right(int simd, int64_t longest, int form) {
    static const int32_t first_job[] = {0, -1};
    const int32_t *parts[OPS] = {[OPS - STEPS] = first_job};
    int32_t shuffled[OPS], order[OPS], moved[OPS], count = 0, placed = 0;
    int64_t setup[OPS], end[OPS], done[OPS], job[JOBS], expected[OPS], span = 0;
    int64_t totals[2][OPS + JSS_MAX_LANES];
    jss_move moves[OPS];
    random_shop(longest, shuffled);
    for (int last = 0; last < 2; last++) /* the last job comes after its part */
        for (int i = 0; i < OPS; i++)
            if ((shuffled[i] >= OPS - STEPS) == last) order[placed++] = shuffled[i];
    for (int op = 0; op < OPS; op++)
        waits[op] = below(longest), change_time[op % 3][op / 3 % 3] = below(longest);
    random_breaks(longest);
    for (int from = 1; from < OPS - STEPS; from++) {
        const int to = neighbour_on_machine(order, from, -1), op = order[from];
        const int gap = neighbour_on_machine(order, from, 1);
        int is_free = to >= 0;
        for (int i = to; is_free && i < from; i++) is_free = order[i] / STEPS != op / STEPS;
        if (!is_free) continue;
        memcpy(moved, order, sizeof order);
        memmove(moved + to + 1, moved + to, (size_t)(from - to) * sizeof *moved);
        moved[to] = op;
        decode_general(moved, setup, end, done, job);
        expected[count] = total(form, job);
        const int64_t at_gap = gap < OPS ? setup[order[gap]] : 0;
        moves[count++] = (jss_move){end[op], from, to, gap, setup[order[to]], at_gap};
        span = LATER(span, LATER(end[op], longest));
    }
    decode_general(order, setup, end, done, job);
    jss_objective objective = {.form = form, .date = due, .weight = weight};
    jss_shop shop = {JOBS, MACHINES, OPS, operations, release, {objective, objective},
                     .is_plain = 0,
                     .setup = setup, .wait = waits, .parts = parts, .hours = hours,
                     .last_break = 9 * BREAKS * (longest + 1)};
    span = LATER(span, total(JSS_FORM_makespan, job));
    jss_batch batch = {order, end, done, span, moves, count, {totals[0], totals[1]},
                       malloc(jss_scratch_bytes(&shop)), .known = 0};
    const int scored = jss_score(simd, &shop, &batch);
    free(batch.scratch);
    return scored && count > 8 && !memcmp(totals[1], expected, (size_t)count * sizeof *expected);
}

/* With needs and overlap, each path must equal the scalar one. The Python tests hold that one to the
 * model's rules. Resources 0 to 2 are a bank, and borrow the last machine's breaks. */
static int coupled_lanes_right(int simd, int64_t longest, int form, int has_breaks) {
    enum { RESOURCES = 4, MOVES = 40 };
    static const int32_t members[] = {0, 1, 2, 3}, *parts[OPS];
    const jss_bank banks[] = {{members, 3}, {members, 3}, {members, 3}, {members + 3, 1}};
    int32_t order[OPS], first[JOBS + 1], resources[OPS][2];
    int64_t setup[OPS], free_from[2 * JOBS + MACHINES + RESOURCES] = {0};
    int64_t totals[2][2][MOVES + JSS_MAX_LANES];
    jss_need needs[OPS][2];
    jss_overlap overlap[OPS];
    jss_work works[OPS];
    jss_move moves[MOVES];
    jss_relocation relocations[MOVES];
    random_shop(longest, order);
    random_breaks(longest);
    const jss_hours of_resources[] = {hours[4], hours[4], hours[4], hours[3]};
    for (int job = 0; job <= JOBS; job++) first[job] = job * STEPS;
    for (int op = 0; op < OPS; op++) {
        const int64_t overlaps = below(2);
        setup[op] = below(2) * below(longest), waits[op] = below(longest);
        overlap[op] = (jss_overlap){overlaps * (1 + below(longest)), overlaps * (1 + below(longest))};
        resources[op][0] = 0, resources[op][1] = below(2) ? 1 : 3;
        for (int need = 0; need < 2; need++)
            needs[op][need] = (jss_need){.attended = below(3) * below(longest)};
        works[op] = (jss_work){operations[op].duration, needs[op], resources[op], op, op / STEPS,
                               operations[op].machine, (int32_t)below(3)};
    }
    for (int move = 0; move < MOVES; move++) {
        const int32_t from = (int32_t)below(OPS), landing = (int32_t)below(OPS + 1);
        moves[move] = (jss_move){0, from, landing, OPS, below(longest), 0};
        relocations[move] = (jss_relocation){works[order[from]], below(longest), landing};
    }
    jss_objective objective = {.form = form, .date = due, .weight = weight};
    jss_shop shop = {JOBS, MACHINES, OPS, operations, release, {objective, objective},
                     .setup = setup, .wait = waits, .parts = parts,
                     .hours = has_breaks ? hours : NULL, .last_break = 9 * BREAKS * (longest + 1),
                     .is_coupled = 1, .n_resources = RESOURCES, .first = first, .overlap = overlap,
                     .banks = banks, .resource_hours = of_resources,
                     .unbroken_horizon = 3 * OPS * longest};
    int scored = 1;
    for (int side = 0; side < 2; side++) {
        jss_batch batch = {order, .span = 30 * longest, .moves = moves, .n_moves = MOVES,
                           .totals = {totals[side][0], totals[side][1]},
                           .scratch = malloc(jss_scratch_bytes(&shop)), .state = free_from,
                           .works = works, .relocations = relocations};
        scored &= jss_score(side ? simd : JSS_SCALAR, &shop, &batch);
        free(batch.scratch);
    }
    return scored && !memcmp(totals[0][1], totals[1][1], MOVES * sizeof(int64_t));
}

enum { DELAYS = 37, WIDEST = 5, VISITS = 3, LENGTH = 64, CELLS = VISITS * LENGTH };
enum { RAMP = 2 * JSS_WIDEST_BAND + JSS_BAND, STEP = 100 };

/* One job among the bookings of others, with a machine for each of its steps. */
typedef struct {
    int16_t others[CELLS], price[CELLS], delay[VISITS];
} timetable;
static jss_booking plan[VISITS];
static jss_route route;

static jss_anchor anchors[VISITS];
static jss_clock clocks[VISITS];
static int32_t to_clock[VISITS][LENGTH + 1], from_clock[VISITS][LENGTH + 1];

static void random_clock(int step, int has_breaks) {
    const int first = (int)below(LENGTH), second = (int)below(LENGTH);
    for (int cell = 0; cell <= LENGTH; cell++)
        to_clock[step][cell] = cell + has_breaks * (2 * (cell > first) + 3 * (cell > second));
    for (int time = 0, cell = 0; time <= LENGTH; time++) {
        while (to_clock[step][cell] < time) cell++;
        from_clock[step][time] = cell;
    }
    clocks[step] = (jss_clock){to_clock[step], from_clock[step], LENGTH, (int32_t)below(2)};
}

static int starts_at(int step, int delay) { return to_clock[step][anchors[step].start + delay]; }
static int ends_at(int step, int delay) {
    return to_clock[step][anchors[step].end - 1 + delay] + 1;
}

static int in_order(int step, int delay_before, int delay) {
    return ends_at(step - 1, delay_before) + anchors[step].lag <= starts_at(step, delay);
}

static void random_route(int has_breaks) {
    const int32_t lowest = (int32_t)below(9);
    for (int step = 0, ready = 0; step < VISITS; ready = ends_at(step++, 0)) {
        const int32_t width = 1 + (int32_t)below(WIDEST), lag = step ? (int32_t)below(2) : 0;
        random_clock(step, has_breaks);
        const int32_t start = from_clock[step][ready + lag];
        anchors[step] = (jss_anchor){clocks + step, start, start + width, lag};
        plan[step] = (jss_booking){.earliest = step * LENGTH + start, .width = width,
                                   .lowest = step && has_breaks ? 0 : lowest,
                                   .highest = DELAYS - 1};
    }
    for (int step = VISITS - 1; step > 0; step--)
        while (!in_order(step, plan[step - 1].highest, plan[step].highest))
            plan[step - 1].highest--;
    route = (jss_route){plan, has_breaks ? anchors : NULL, VISITS, DELAYS, {{0, 0, 0}}};
    for (int k = 0; k < JSS_CHARGES; k++)
        route.charges[k] = (jss_charge){(int32_t)below(DELAYS) - 1, (float)below(99),
                                        (float)below(9)};
}

static timetable random_timetable(void) {
    timetable table;
    for (int cell = 0; cell < CELLS; cell++)
        table.others[cell] = (int16_t)below(3), table.price[cell] = (int16_t)below(999);
    for (int step = 0; step < VISITS; step++)
        table.delay[step] = (int16_t)(9 + 6 * step + below(9));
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
    const int later = ends_at(VISITS - 1, delay[VISITS - 1]) - ends_at(VISITS - 1, 0);
    int sum = 0;
    for (const jss_charge *each = route.charges; each < route.charges + JSS_CHARGES; each++)
        if (later > each->grace)
            sum += (int)(each->jump + each->rate * (float)(later - each->grace));
    for (int step = 0; step < VISITS; step++) {
        const int length = ends_at(step, delay[step]) - starts_at(step, delay[step]);
        if (!clocks[step].pausing && length > plan[step].width) sum += JSS_INTERRUPTION;
        for (int k = 0, cell = plan[step].earliest + delay[step]; k < plan[step].width; k++, cell++)
            sum += cell_cost(table, cell, table->others[cell]);
    }
    return sum;
}

static int is_allowed(const int16_t *delay) {
    return plan[0].lowest <= delay[0] && in_order(1, delay[0], delay[1])
           && in_order(2, delay[1], delay[2]) && delay[1] <= plan[1].highest && delay[2] < DELAYS;
}

static int is_best(const timetable *table) {
    const int cost = plan_cost(table, table->delay);
    int right = is_allowed(table->delay);
    for (int16_t a = 0; a < DELAYS; a++)
        for (int16_t b = 0; b < DELAYS; b++)
            for (int16_t c = 0; c < DELAYS && in_order(1, a, b); c++) {
                const int16_t other[] = {a, b, c};
                right &= !is_allowed(other) || cost <= plan_cost(table, other);
            }
    return right;
}

/* Whether the costs are those of the bookings and the new prices. Counts down the
 * contested cells. */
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

static int plan_right(int simd, int has_breaks) {
    static int16_t distance[2 * RAMP], past[2 * RAMP], paths[(VISITS + 1) * 4 * JSS_BAND];
    int16_t cost[CELLS + JSS_WIDEST_BAND] = {0}, prices[2][CELLS + 2] = {{0}};
    for (int i = -JSS_WIDEST_BOOKING; i <= JSS_WIDEST_BOOKING; i++) {
        distance[RAMP + i] = (int16_t)(abs(i) * JSS_CELL);
        past[RAMP + i] = (int16_t)(LATER(i, 0) * JSS_CELL);
    }
    random_route(has_breaks);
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

static int replicas_right(int simd, int has_breaks) {
    enum { N = JSS_REPLICAS };
    int16_t cost[(CELLS + 1) * N] = {0}, price[(CELLS + 1) * N] = {0};
    int16_t paths[2][DELAYS * N], choices[VISITS * DELAYS * N];
    jss_spread spreads[VISITS];
    timetable tables[N];
    random_route(has_breaks);
    for (int lane = 0; lane < N; lane++) {
        tables[lane] = random_timetable();
        write_out(tables + lane, cost + lane, price + lane, N);
        for (int step = 0; step < VISITS; step++) {
            spreads[step].delay[lane] = tables[lane].delay[step];
            spreads[step].least = (int16_t)(9 + 6 * step),
            spreads[step].most = (int16_t)(17 + 6 * step);
        }
    }
    const jss_timetable data = {.n_cells = CELLS, .urgency = 1, .leak = 7};
    const jss_replicas replicas = {plan, spreads, cost, price, {paths[0], paths[1]}, choices};
    /* leaves a narrow spread to go on from */
    jss_replan_replicas(simd, &data, &replicas, &route, 1);
    jss_replan_replicas(simd, &data, &replicas, &route, DELAYS);
    int32_t right = 1, contested = jss_reprice_replicas(simd, &data, &replicas, STEP);
    for (int lane = 0, tried = (int)below(N); lane < N; lane++) {
        for (int step = 0; step < VISITS; step++)
            tables[lane].delay[step] = spreads[step].delay[lane];
        right &= lane != tried || is_best(tables + lane);
        right &= adds_up(tables + lane, cost + lane, price + lane, N, &contested);
    }
    return right && !contested;
}

int main(void) {
    const int64_t longest[] = {3, 99, 1000000, 1000000000000};
    int passed = 0, failed = 0;
    for (int simd = JSS_PORTABLE; simd <= jss_best_simd(); simd++)
        for (int trial = 0; trial < TRIALS; trial++) {
            int right = plan_right(simd, trial % 2) && replicas_right(simd, trial % 2)
                        && plain_lanes_right(simd, longest[trial % 4], trial / 4 % 6)
                        && general_lanes_right(simd, longest[trial % 4], trial / 4 % 6)
                        && coupled_lanes_right(simd, longest[trial % 4], trial / 4 % 6, trial % 5);
            passed += right, failed += !right;
        }
    printf("best path %d: %d right, %d wrong\n", jss_best_simd(), passed, failed);
    return failed || !passed;
}
