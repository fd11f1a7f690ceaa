/* A ladder is a row of ever steeper tilts in one direction, its rungs, from the common states to
 * those that block. One ladder climbs the occupancy, and one the calls of each class that has a
 * limit. */
#ifndef LL_SIM_SPLITTING_LADDER_H
#define LL_SIM_SPLITTING_LADDER_H

#include "sim/splitting/draft.h"

typedef struct {
    int rungs;        /* of the occupancy's ladder; they are the plan's tilts from 1 on */
    bool is_climbing; /* the samples end below some top, so another pilot must go higher */
    double steepness; /* of the occupancy's last rung */
    double reach;     /* about the probability of the states where a ladder ends short; or 0 */
} ll_ladders;

/* Adds them to a new draft. `tried_steepness` is the greatest that any pilot has run with. */
ll_ladders ll_add_ladders(ll_draft *draft, double tried_steepness);

#endif
