/* With `simulation.streams = "independent"`, each point draws its own random numbers. */
#ifndef LL_STUDY_SEEDS_H
#define LL_STUDY_SEEDS_H

#include "src/config/scenario.h"

/* A seed for each point, in the arena. It follows from the point's system and the user's seed, not
 * from its place, so a point keeps its numbers when others are added to the sweep. */
ll_status ll_find_own_seeds(const ll_scenario *scenario, ll_arena *arena, const uint64_t **seeds,
                            ll_error *error);

#endif
