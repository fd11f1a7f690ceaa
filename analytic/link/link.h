/* Formulas for one link. They read only a system's link and classes, so the network methods can
 * hand them one link of a network. */
#ifndef LL_ANALYTIC_LINK_LINK_H
#define LL_ANALYTIC_LINK_LINK_H

#include "analytic/link/state.h"

/* By convolution where there is a product form, and else by the papers' recursion. Counting
 * may stop once the cost is past `most_steps`. */
ll_status ll_link_cost(const ll_system *system, double most_steps, ll_cost *cost, ll_error *error);
/* Free the state's arena afterwards, whatever the status. */
ll_status ll_link_analyse(const ll_system *system, ll_link_state *state, ll_error *error);

/* The same two, for a caller who has used ll_start_link() and then given classes a `passing`. */
ll_status ll_started_link_cost(ll_link_state *state, double most_steps, ll_cost *cost,
                               ll_error *error);
ll_status ll_solve_started_link(ll_link_state *state, const atomic_bool *stop, ll_error *error);

/* The same as a method's functions. */
ll_status ll_link_accepts(const ll_system *system, ll_error *error);
ll_status ll_link_solve(const ll_system *system, ll_solution *solution, ll_error *error);

#endif
