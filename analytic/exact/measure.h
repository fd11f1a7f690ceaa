/* The result rows, from the stationary law. */
#ifndef LL_ANALYTIC_EXACT_MEASURE_H
#define LL_ANALYTIC_EXACT_MEASURE_H

#include "analytic/exact/build.h"
#include "analytic/method.h"

/* Fills the measured rows and the occupancy, and leaves the derived rows. */
ll_status ll_measure_chain(ll_solution *solution, const ll_layout *layout,
                           const ll_exact_chain *chain, ll_error *error);

#endif
