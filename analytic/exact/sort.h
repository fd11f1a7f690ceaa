/* Turns what a walk found into a matrix, with the states in lexicographic order. That order keeps
 * the band thin, and lets a sweep of the solver carry probability from end to end. */
#ifndef LL_ANALYTIC_EXACT_SORT_H
#define LL_ANALYTIC_EXACT_SORT_H

#include "analytic/exact/build.h"
#include "analytic/exact/found.h"

/* False when out of memory. */
bool ll_sort_into_chain(ll_exact_chain *chain, const ll_found *found, ll_arena *arena);

#endif
