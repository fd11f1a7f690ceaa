/* The steps that link.c takes: a solver, and then the measures. */
#ifndef LL_ANALYTIC_LINK_SOLVERS_H
#define LL_ANALYTIC_LINK_SOLVERS_H

#include "analytic/link/state.h"

/* A solver fills the occupancy, and what the arrivals see of carried classes that have finite
 * sources or a limit. For the latter it also fills the time congestion and the calls. */
typedef struct {
    const char *job, *advice; /* for a refusal */
    ll_status (*cost)(ll_link_state *state, double most_steps, ll_cost *cost, ll_error *error);
    ll_status (*solve)(ll_link_state *state, ll_error *error);
} ll_link_solver;

/* The first needs a product form. Neither covers stream calls beside compression. */
extern const ll_link_solver ll_link_convolution, ll_link_recursion;

/* Fills the rest of the outcomes from the occupancy. */
ll_status ll_measure_link(ll_link_state *state, ll_error *error);

#endif
