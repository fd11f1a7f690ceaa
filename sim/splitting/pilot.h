/* The pilot runs. Each follows the plan of the one before, and so sees somewhat rarer states. */
#ifndef LL_SIM_SPLITTING_PILOT_H
#define LL_SIM_SPLITTING_PILOT_H

#include "sim/splitting/link.h"
#include "sim/splitting/plan.h"

/* The plan's arrays are in the arena. The watch may be NULL. */
ll_status ll_learn_plan(const ll_split_link *link, uint64_t seed, ll_watch *watch, ll_plan *plan,
                        ll_arena *arena, ll_error *error);

#endif
