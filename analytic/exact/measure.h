/* The result rows, from the stationary law. */
#ifndef LL_ANALYTIC_EXACT_MEASURE_H
#define LL_ANALYTIC_EXACT_MEASURE_H

#include "analytic/exact/build.h"
#include "analytic/method.h"

/* Sums of probability below `least` count as 0. False when out of memory. */
bool ll_measure_chain(ll_solution *solution, const ll_layout *layout, const ll_exact_chain *chain,
                      double least, ll_arena *arena);

#endif
