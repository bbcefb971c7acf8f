/* The forms that an objective takes: the greatest or the sum of one term for each job.
 *
 * A row gives the form's name, how terms combine, the type that holds the result (that of a time,
 * of a sum of times, or any total), and the term of a job that is complete at `end`. */
#ifndef JSS_FORMS_H
#define JSS_FORMS_H

#include <stdint.h>

#define JSS_MAX(a, b) ((a) > (b) ? (a) : (b))
#define JSS_MIN(a, b) ((a) < (b) ? (a) : (b))
#define JSS_ADD(a, b) ((a) + (b))

#define JSS_FORMS(FORM)                                                  \
    FORM(makespan, JSS_MAX, LANE, end)                                   \
    FORM(flow, JSS_ADD, SUM, end)                                        \
    FORM(max_late, JSS_MAX, TOTAL, end - date[job])                      \
    FORM(sum_late, JSS_ADD, TOTAL, weight[job] * JSS_MAX(end - date[job], 0)) \
    FORM(count_late, JSS_ADD, TOTAL, end > date[job])                    \
    FORM(sum_early, JSS_ADD, TOTAL, weight[job] * JSS_MAX(date[job] - end, 0)) \
    FORM(setups, JSS_MAX, LANE, 0 * end) /* the caller adds these three */ \
    FORM(changes, JSS_MAX, LANE, 0 * end)                                \
    FORM(options, JSS_MAX, LANE, 0 * end)

#define JSS_NUMBERED(name, ...) JSS_FORM_##name,
#define JSS_NAMED(name, ...) #name,
#define JSS_FORM_NAMES ((const char *[]){JSS_FORMS(JSS_NAMED)})
enum { JSS_FORMS(JSS_NUMBERED) JSS_N_FORMS };

typedef struct {
    int32_t form;
    int32_t is_maximum;
    int32_t is_regular;    /* finishing a job sooner never hurts */
    int64_t offset;        /* added to the terms */
    const int64_t *date;   /* by job: it is late or early against this */
    const int64_t *weight; /* by job */
    const int64_t *by_option; /* what each adds if it is chosen; NULL but for the form `options` */
} jss_objective;

/* For one schedule. totals.h does the same in every lane. */
static inline int64_t jss_total(const jss_objective *objective, const int64_t *completion,
                                int32_t n_jobs) {
    const int64_t *date = objective->date, *weight = objective->weight;
    int64_t total = 0;
    switch (objective->form) {
#define CASE(name, COMBINE, TYPE, term)              \
    case JSS_FORM_##name:                            \
        for (int32_t job = 0; job < n_jobs; job++) { \
            const int64_t end = completion[job];     \
            total = COMBINE(total, term);            \
        }                                            \
        break;
        JSS_FORMS(CASE)
#undef CASE
    }
    return total + objective->offset;
}

#endif
