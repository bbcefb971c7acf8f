/* Template: an objective's total in each lane, from one row of completion times a job.
 * Needs NAME, TARGET, LANE, SUM and LANES. The loops are left to the compiler to vectorise. */

TARGET static void NAME(totals)(const jss_objective *objective, const LANE *row, int32_t n_jobs,
                                int64_t *totals) {
    typedef int64_t TOTAL;
    const int64_t *date = objective->date, *weight = objective->weight, offset = objective->offset;
    switch (objective->form) {
#define CASE(name, COMBINE, TYPE, term)                                               \
    case JSS_FORM_##name: {                                                           \
        TYPE total[LANES] = {0};                                                      \
        for (int32_t job = 0; job < n_jobs; job++, row += LANES)                      \
            for (int lane = 0; lane < LANES; lane++) {                                \
                const LANE end = row[lane];                                           \
                total[lane] = COMBINE(total[lane], term);                             \
            }                                                                         \
        for (int lane = 0; lane < LANES; lane++) totals[lane] = total[lane] + offset; \
        break;                                                                        \
    }
        JSS_FORMS(CASE)
#undef CASE
    }
}
