/* Chooses the order in which factors are convolved. */
#ifndef LL_ANALYTIC_NETWORK_PLANNER_H
#define LL_ANALYTIC_NETWORK_PLANNER_H

#include "analytic/network/plan.h"

/* Stops once the plan is not affordable. False when out of memory. */
bool ll_make_plan(const ll_network *network, ll_plan *plan, ll_arena *arena);

#endif
