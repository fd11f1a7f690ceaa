/* A second, naive exact chain for small systems, which shares only the admission rule with the
 * real one. It searches a list of states, keeps every queue's order, and solves a dense matrix. */
#ifndef LL_TESTS_PLAIN_CHAIN_H
#define LL_TESTS_PLAIN_CHAIN_H

#include "analytic/method.h"

/* Fills every row and the occupancy. Returns the states, or 0 if there are too many. */
int solve_plain_chain(const ll_system *system, ll_solution *solution);

#endif
