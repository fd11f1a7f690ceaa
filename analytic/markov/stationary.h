/* The stationary law of a sparse irreducible chain, with a small relative error in every state. */
#ifndef LL_ANALYTIC_MARKOV_STATIONARY_H
#define LL_ANALYTIC_MARKOV_STATIONARY_H

#include "analytic/markov/markov.h"

typedef struct {
    int cycles;      /* 0 when it was solved by elimination */
    double residual; /* the largest relative gap between a state's inflow and outflow */
    double least;    /* sums of probabilities are accurate down to this */
} ll_stationary;

/* The working memory that a usual chain needs. */
double ll_stationary_least_bytes(double states, double transitions);

/* `probability` holds a guess on entry. Takes at most `bytes`. No convergence is LL_FAILED. */
ll_status ll_find_stationary(const ll_markov *markov, double *probability, double bytes,
                             ll_stationary *outcome, ll_error *error);

/* The same by iteration alone, even where elimination would be cheaper. Needs two states. */
ll_status ll_iterate_to_stationary(const ll_markov *markov, double *probability, double bytes,
                                   ll_stationary *outcome, ll_error *error);

#endif
