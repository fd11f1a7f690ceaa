/* The most traffic that meets the targets, as a factor on the loads or a number of sources. */
#ifndef LL_SIZE_LARGEST_H
#define LL_SIZE_LARGEST_H

#include "src/size/homing.h"
#include "src/size/searches.h"

/* The ratio between neighbouring amounts of traffic that leaves no hump of blocking unseen. */
double ll_traffic_ratio(const ll_trial *trial);

/* Homes in, and then looks above and below for other crossings while that is cheap. The dial's
 * safe end is its low one, and its step is set here. Leaves the trial at the answer. */
ll_status ll_find_largest(ll_trial *trial, ll_dial dial, ll_size_findings *findings,
                          ll_crossing *crossing, ll_error *error);

#endif
