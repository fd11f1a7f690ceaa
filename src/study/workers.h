/* Hands a study's analyses and replications to threads as they come free. */
#ifndef LL_STUDY_WORKERS_H
#define LL_STUDY_WORKERS_H

#include "src/study/plan.h"
#include "src/study/request.h"
#include "src/study/results.h"

ll_status ll_run_workers(const ll_study *study, const ll_plan *plan, ll_results *results,
                         ll_error *error);

#endif
