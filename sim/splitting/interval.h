/* Intervals for the splitting engine's shares. Its replications are weighted sums of paths, not
 * counts of calls, so ll_bound_share()'s count of events says nothing about them. */
#ifndef LL_SIM_SPLITTING_INTERVAL_H
#define LL_SIM_SPLITTING_INTERVAL_H

#include "sim/engine.h"
#include "sim/estimate.h"

typedef enum {
    LL_MANY_PATHS, /* the interval can be trusted */
    LL_FEW_PATHS,  /* a few paths carry the estimate, so the interval was widened */
    LL_POOR_SETUP  /* the pilots did not find the way to this loss; it was widened much more */
} ll_path_evidence;

/* Takes the place of ll_bound_share() for a share that is above 0 and at most a half. `estimate`
 * comes from ll_estimate_ratio(), and `calls` are those of all replications. */
ll_path_evidence ll_bound_split_share(ll_estimate *estimate, ll_samples samples,
                                      ll_confidence confidence, ll_setup setup, const ll_row *row,
                                      double calls);

#endif
