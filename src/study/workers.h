/* Hands a study's analyses and replications to threads as they come free. */
#ifndef LL_STUDY_WORKERS_H
#define LL_STUDY_WORKERS_H

#include "src/study/study.h"

typedef struct {
    int points;
    double calls; /* of every point's first round, with the warm-ups */
    double kept_values;
    bool suits_vector; /* the event engine was chosen, and the vector engine could do it all */
} ll_plan;

ll_status ll_run_workers(const ll_study *study, const ll_plan *plan, ll_results *results,
                         ll_error *error);

#endif
