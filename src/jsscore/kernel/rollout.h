/* Template: rollouts in 32-bit lanes. Needs what pass.h needs, and EARLIER. */

TARGET static void NAME(roll_out)(const jss_rollouts *rollouts, int32_t from, int32_t to) {
    const jss_stage *stages = rollouts->stages;
    jss_job_row *jobs = rollouts->jobs, *jobs_end = jobs + rollouts->n_jobs;
    const jss_factors *factors = rollouts->factors;
    const int32_t job_mask = rollouts->job_mask;

    for (int first = 0; first < JSS_ROLLOUTS; first += LANES) {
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
            for (int lane = 0; lane < LANES; lane++) {
                jss_job_row *job = jobs + (least.lane[lane] & job_mask);
                const int at = first + lane;
                const jss_stage *stage = stages + job->stage[at];
                const int32_t end = MIN(job->earliest[at] + stage->duration, JSS_TIME_CAP);
                taken[(size_t)position * JSS_ROLLOUTS + lane] = job->stage[at]++;
                used.lane[lane] = stage->machine;
                until.lane[lane] = machine_ready[stage->machine * JSS_ROLLOUTS + lane] = end;
                job->earliest[at] = MAX(end, machine_ready[stage[1].machine * JSS_ROLLOUTS + lane]);
                job->machine[at] = stage[1].machine;
                job->handicap[at] = jss_handicap(stage + 1, factors[at], job_mask) + job->bias[at];
            }
        }
    }
}
