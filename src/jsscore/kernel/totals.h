/* Template: an objective's total in each lane, from one row of completion times a job.
 * Needs NAME, TARGET, LANE, SUM and LANES. The loops are left to the compiler to vectorise. */

#define EACH_LANE for (int lane = 0; lane < LANES; lane++)
#define EACH_JOB_AND_LANE for (int32_t job = 0; job < n_jobs; job++, row += LANES) EACH_LANE

TARGET static void NAME(totals)(const jss_objective *objective, const LANE *row, int32_t n_jobs,
                                int64_t *totals) {
    const int64_t *date = objective->date, *weight = objective->weight;
    if (objective->form == JSS_MAKESPAN) {
        LANE latest[LANES] = {0};
        EACH_JOB_AND_LANE latest[lane] = MAX(latest[lane], row[lane]);
        EACH_LANE totals[lane] = latest[lane];
    } else if (objective->form == JSS_FLOW) {
        const int64_t date_sum = objective->date_sum;
        SUM sum[LANES] = {0};
        EACH_JOB_AND_LANE sum[lane] += row[lane];
        EACH_LANE totals[lane] = sum[lane] - date_sum;
    } else {
        int64_t total[LANES] = {0};
        if (objective->form == JSS_MAX_LATE)
            EACH_JOB_AND_LANE total[lane] = MAX(total[lane], row[lane] - date[job]);
        else if (objective->form == JSS_SUM_LATE)
            EACH_JOB_AND_LANE total[lane] += weight[job] * MAX(row[lane] - date[job], 0);
        else if (objective->form == JSS_COUNT_LATE)
            EACH_JOB_AND_LANE total[lane] += row[lane] > date[job];
        else
            EACH_JOB_AND_LANE total[lane] += weight[job] * MAX(date[job] - row[lane], 0);
        EACH_LANE totals[lane] = total[lane];
    }
}

#undef EACH_LANE
#undef EACH_JOB_AND_LANE
