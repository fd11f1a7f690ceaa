/* Finds the states that can be reached from the first one, by following every move. */
#ifndef LL_ANALYTIC_EXACT_WALK_H
#define LL_ANALYTIC_EXACT_WALK_H

#include "analytic/exact/found.h"
#include "analytic/exact/layout.h"

/* `found` starts with only its limits, `stop` and `only_counts` set. Call ll_found_free() even
 * after a failure. LL_TOO_LARGE past a limit. */
ll_status ll_walk(ll_found *found, const ll_layout *layout, ll_error *error);

#endif
