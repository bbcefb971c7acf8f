/* Template: rollouts in 32-bit lanes. Needs what pass.h needs, and EARLIER. */

/* Done ahead for all lanes at once, because dispatching goes lane by lane. */
TARGET static void NAME(tabulate_handicaps)(const jss_rollouts *rollouts) {
    const jss_factors factors = rollouts->factors;
    const int32_t time_mask = ~rollouts->job_mask;
    for (int32_t row = 0; row < rollouts->n_jobs; row++) {
        jss_job_row *job = rollouts->jobs + row;
        const jss_stage *stage = rollouts->stages + job->stage[0];
        int32_t *first = rollouts->handicaps + (size_t)job->stage[0] * JSS_ROLLOUTS, *out = first;
        int32_t bias[JSS_ROLLOUTS];
        memcpy(bias, job->handicap, sizeof bias);
        for (; !stage->closes; stage++, out += JSS_ROLLOUTS) {
            const float duration = (float)stage->duration, remaining = (float)stage->remaining;
            for (int lane = 0; lane < JSS_ROLLOUTS; lane++) {
                float sum = duration * factors.duration[lane] + remaining * factors.remaining[lane];
                out[lane] = (((int32_t)sum + bias[lane]) & time_mask) + row;
            }
        }
        for (int lane = 0; lane < JSS_ROLLOUTS; lane++) out[lane] = JSS_FINISHED;
        memcpy(job->handicap, first, sizeof bias);
    }
}

TARGET static void NAME(roll_out)(const jss_rollouts *rollouts, int32_t from, int32_t to) {
    const jss_stage *stages = rollouts->stages;
    jss_job_row *jobs = rollouts->jobs, *jobs_end = jobs + rollouts->n_jobs;
    const int32_t job_mask = rollouts->job_mask;
    if (from == rollouts->start) NAME(tabulate_handicaps)(rollouts);

    for (size_t first = 0; first < JSS_ROLLOUTS; first += LANES) {
        const int32_t *next_handicaps = rollouts->handicaps + JSS_ROLLOUTS + first;
        int32_t *machine_ready = rollouts->machine_ready + first;
        union { VECTOR all; int32_t lane[LANES]; } used = {SPLAT(-1)}, until = {SPLAT(0)};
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
            int32_t *taken = rollouts->taken + (size_t)position * JSS_ROLLOUTS + first;
            memcpy(taken, &key, sizeof key);
            UNROLLED for (size_t lane = 0; lane < LANES; lane++) {
                jss_job_row *job = jobs + (uint32_t)(taken[lane] & job_mask);
                const size_t at = first + lane, index = (uint32_t)job->stage[at];
                const jss_stage *stage = stages + index;
                const uint32_t current = stage->machine, next = stage[1].machine;
                int32_t end = job->earliest[at] + stage->duration;
                if (RARELY(end > JSS_TIME_CAP)) end = JSS_TIME_CAP;
                used.lane[lane] = (int32_t)current;
                until.lane[lane] = machine_ready[current + lane] = end;
                job->earliest[at] = MAX(end, machine_ready[next + lane]);
                job->machine[at] = (int32_t)next;
                job->stage[at] = (int32_t)index + 1;
                job->handicap[at] = next_handicaps[index * JSS_ROLLOUTS + lane];
            }
        }
    }
}
