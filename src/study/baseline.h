/* Each point's change from a baseline, with an interval from paired replications. */
#ifndef LL_STUDY_BASELINE_H
#define LL_STUDY_BASELINE_H

#include "src/study/results.h"

/* Reads "AXIS=VALUE". LL_BAD_INPUT if the sweep has no such axis or value. */
ll_status ll_find_baseline(const ll_sweep *sweep, const char *text, ll_baseline *baseline,
                           ll_error *error);

/* Fills every row's change. The points must still have their replications. */
ll_status ll_compare_with_baseline(ll_results *results, ll_error *error);

#endif
