/* The exact solution of a loss or queueing-loss network, which must have a product form. */
#ifndef LL_ANALYTIC_NETWORK_NETWORK_H
#define LL_ANALYTIC_NETWORK_NETWORK_H

#include "analytic/method.h"

/* LL_TOO_LARGE comes with the reason alone, and no advice. */
ll_status ll_network_accepts(const ll_system *system, ll_error *error);
/* The same, and what solving would take. */
ll_status ll_network_steps(const ll_system *system, double *steps, ll_error *error);
ll_status ll_network_solve(const ll_system *system, ll_solution *solution, ll_error *error);

#endif
