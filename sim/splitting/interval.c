#include "sim/splitting/interval.h"

ll_path_evidence ll_bound_split_share(ll_estimate *estimate, ll_samples samples,
                                      ll_confidence confidence, ll_setup setup, const ll_row *row,
                                      double calls)
{
    (void)setup, (void)row;
    const ll_frequency frequency = ll_bound_share(estimate, samples, confidence, calls, calls);
    return frequency == LL_COMMON ? LL_MANY_PATHS : LL_FEW_PATHS;
}
