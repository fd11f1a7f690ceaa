#include "sim/regions.h"

#include <math.h>
#include <stdint.h>

/* The occupancy above which an arrival passes on to the next mode. */
static double passing_occupancy(const ll_link *link, const ll_class *class, int mode)
{
    if (mode == class->mode_count - 1)
        return INFINITY;
    return class->policy == LL_THRESHOLDS ? class->modes[mode + 1].above
                                          : link->capacity - class->modes[mode].bandwidth;
}

/* ll_fits() with the call taken out: s T + e C <= (T - t) C - b (T or C). */
ll_region ll_open_region(const ll_link *link, const ll_class *class, int mode)
{
    const int64_t room = (int64_t)(link->limit - class->route.reservation) * link->capacity -
                         (int64_t) class->modes[mode].bandwidth * ll_unit_weight(link, class);
    return (ll_region){passing_occupancy(link, class, mode), (double)room};
}

/* Each retry is narrower than the last, so the previous mode's open region contains those of all
 * earlier modes. */
ll_region ll_preempted_region(const ll_link *link, const ll_class *class, int mode)
{
    if (mode == 0)
        return (ll_region){-1, -1};
    return class->policy == LL_THRESHOLDS ? (ll_region){class->modes[mode].above, INFINITY}
                                          : ll_open_region(link, class, mode - 1);
}

int ll_count_modes(const ll_system *system)
{
    int count = 0;
    for (int k = 0; k < system->class_count; k++)
        count += system->classes[k].mode_count;
    return count;
}
