/* Stasiak's passing probabilities. The x free units of a group of links are taken to be spread in
 * any of the possible ways alike, and a call passes unless every link has fewer than it needs:
 *   s = 1 - F(x, k, need - 1) / F(x, k, f),
 * where F(x, k, f) counts the ways to spread x units over k links, with at most f on each. */
#ifndef LL_ANALYTIC_ROUTES_SPREADING_H
#define LL_ANALYTIC_ROUTES_SPREADING_H

#include "analytic/link/state.h"

/* For calls that need so many free units on one of the system's links, which have `units` in all.
 * False when out of memory. Once `stop` is set, the result is left unfinished. */
bool ll_find_passing(const ll_system *system, int units, int need, ll_passing *passing,
                     const atomic_bool *stop, ll_arena *arena);

ll_cost ll_passing_cost(const ll_system *system, int need);

#endif
