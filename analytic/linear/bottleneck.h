/* Small changes do not prove convergence where a chain falls into parts that seldom exchange
 * probability. These tests look for such parts. Both judge the states above `least` alone. */
#ifndef LL_ANALYTIC_LINEAR_BOTTLENECK_H
#define LL_ANALYTIC_LINEAR_BOTTLENECK_H

#include "analytic/linear/generator.h"

/* LL_OK if the busiest state feeds every other along a path with no slow transition and no deep
 * valley, so that sweeps alone would show any error. It errs towards LL_FAILED. Sets no message. */
ll_status ll_check_well_knit(const ll_generator *generator, const double *probability,
                             double least);

/* LL_OK if all states reach the likeliest without passing near the floor. LL_FAILED if the floor
 * has decided how two peaks share the probability. Sets no message. */
ll_status ll_check_one_peak(const ll_generator *generator, const double *probability, double least);

#endif
