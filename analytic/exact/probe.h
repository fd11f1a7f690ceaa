/* A quick lower bound on the number of states, which spares counting those of a huge chain. */
#ifndef LL_ANALYTIC_EXACT_PROBE_H
#define LL_ANALYTIC_EXACT_PROBE_H

#include "analytic/exact/layout.h"

/* Fails if a rule gives no probability in a state that it meets. */
ll_status ll_least_states(const ll_layout *layout, double *states, ll_error *error);

#endif
