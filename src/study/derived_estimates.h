/* The intervals of the rows that follow from the classes' lost and offered calls. Both functions
 * need the classes' own rows to be filled, and are false when out of memory. */
#ifndef LL_STUDY_DERIVED_ESTIMATES_H
#define LL_STUDY_DERIVED_ESTIMATES_H

#include "src/study/evidence.h"

/* overall_call_congestion and overall_bandwidth_congestion. */
bool ll_estimate_groups(const ll_evidence *evidence);

/* traffic_congestion and given_up. */
bool ll_estimate_class_ratios(const ll_evidence *evidence);

#endif
