/* A study answers every point of a scenario: by simulation, by formula, by the exact chain. */
#ifndef LL_STUDY_STUDY_H
#define LL_STUDY_STUDY_H

#include "src/study/request.h"
#include "src/study/results.h"

/* Quickly finds what would make ll_study_run() refuse: LL_BAD_INPUT, LL_NOT_APPLICABLE or
 * LL_TOO_LARGE. */
ll_status ll_study_check(const ll_study *study, const ll_scenario *scenario, ll_error *error);

/* Checks, then runs. Free the results whatever the status. */
ll_status ll_study_run(const ll_study *study, const ll_scenario *scenario, ll_results *results,
                       ll_error *error);

#endif
