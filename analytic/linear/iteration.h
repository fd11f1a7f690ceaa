/* The stationary law by accelerated sweeps, with multilevel aggregation where they are not enough.
 */
#ifndef LL_ANALYTIC_LINEAR_ITERATION_H
#define LL_ANALYTIC_LINEAR_ITERATION_H

#include "analytic/linear/generator.h"

typedef struct {
    int cycles;      /* 0 when it was solved by elimination */
    double residual; /* the largest relative gap between a state's inflow and outflow */
    double least;    /* sums of probabilities are accurate down to this */
} ll_stationary;

/* The working memory that a usual chain needs. */
double ll_stationary_least_bytes(double states, double transitions);

/* Needs two states, and each state's sources in ascending order. `probability` holds a guess on
 * entry. No convergence is LL_FAILED. */
ll_status ll_iterate_to_stationary(const ll_generator *generator, double *probability,
                                   ll_budget budget, ll_stationary *outcome, ll_error *error);

#endif
