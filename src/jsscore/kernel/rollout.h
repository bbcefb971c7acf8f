/* Template: rollouts in 32-bit lanes. Needs what pass.h needs, and EARLIER. */

TARGET static void NAME(roll_out)(const jss_rollouts *rollouts, int32_t from, int32_t to) {
    const jss_stage *stages = rollouts->stages;
    jss_job_row *jobs = rollouts->jobs, *jobs_end = jobs + rollouts->n_jobs;
    const jss_factors *factors = rollouts->factors;
    const int32_t job_mask = rollouts->job_mask;

    for (size_t first = 0; first < JSS_ROLLOUTS; first += LANES) {
        int32_t *machine_ready = rollouts->machine_ready + first;
        int32_t *taken = rollouts->taken + first;
        union { VECTOR all; int32_t lane[LANES]; } least, used = {SPLAT(-1)}, until = {SPLAT(0)};
        for (int32_t position = from;; position++) {
            /* Jobs that wait for the machine just used are pushed back; then the least wins. */
            VECTOR key = SPLAT(INT32_MAX);
            const VECTOR machine = used.all, busy = until.all;
            for (jss_job_row *job = jobs; job < jobs_end; job++) {
                VECTOR *earliest = (VECTOR *)(job->earliest + first);
                const VECTOR wanted = *(VECTOR *)(job->machine + first), before = *earliest;
                const VECTOR after = IF_EQUAL(wanted, machine, LATER(before, busy), before);
                *earliest = after;
                key = EARLIER(key, ADD(after, *(VECTOR *)(job->handicap + first)));
            }
            if (position == to) break;
            least.all = key;
            int32_t *taken_here = taken + (size_t)position * JSS_ROLLOUTS;
            UNROLLED for (size_t lane = 0; lane < LANES; lane++) {
                jss_job_row *job = jobs + (uint32_t)(least.lane[lane] & job_mask);
                const size_t at = first + lane, index = (uint32_t)job->stage[at];
                const jss_stage *stage = stages + index;
                const uint32_t current = stage->machine, next = stage[1].machine;
                int32_t end = job->earliest[at] + stage->duration;
                if (RARELY(end > JSS_TIME_CAP)) end = JSS_TIME_CAP;
                taken_here[lane] = (int32_t)index;
                used.lane[lane] = (int32_t)current;
                until.lane[lane] = machine_ready[current + lane] = end;
                job->earliest[at] = MAX(end, machine_ready[next + lane]);
                job->machine[at] = (int32_t)next;
                job->stage[at] = (int32_t)index + 1;
                job->handicap[at] = jss_handicap(stage + 1, factors[at], job_mask) + job->bias[at];
            }
        }
    }
}
