/* The admission rule of one link, solved for the state before the call. The vector and splitting
 * engines compare a state with these bounds, which is quicker than calling ll_admit(). */
#ifndef LL_SIM_REGIONS_H
#define LL_SIM_REGIONS_H

#include "model/system.h"

/* The states with j <= occupancy and s T + e C <= weight. Both are whole numbers or infinite. */
typedef struct {
    double occupancy, weight;
} ll_region;

/* What each unit of the class's calls adds to s T + e C. */
static inline int ll_unit_weight(const ll_link *link, const ll_class *class)
{
    return class->kind == LL_STREAM ? link->limit : link->capacity;
}

/* A call is given a mode in the mode's open region, unless the state also lies in its preempted
 * region, where an earlier mode decides. Limits on calls are left to the caller. */
ll_region ll_open_region(const ll_link *link, const ll_class *class, int mode);
ll_region ll_preempted_region(const ll_link *link, const ll_class *class, int mode);

/* Of all classes together. The cost of a step grows with it in both engines. */
int ll_count_modes(const ll_system *system);

#endif
