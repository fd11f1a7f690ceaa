#include "analytic/class_sums.h"

ll_class_sums *ll_class_sums_new(const ll_system *system, ll_arena *arena)
{
    ll_class_sums *sums = LL_NEW(arena, ll_class_sums, system->class_count);
    for (int k = 0; sums && k < system->class_count; k++)
        sums[k].admitted = LL_NEW(arena, double, ll_way_count(&system->classes[k]));
    return arena->failed ? NULL : sums;
}

/* Such calls see the time averages. */
static bool comes_singly_at_random(const ll_class *class)
{
    return class->sources == LL_POISSON && class->batch.kind == LL_NO_BATCH &&
           ll_pascal_gain(class) == 0 && class->redial.probability == 0;
}

double ll_class_value(const ll_class_sums *sums, const ll_class *class, const ll_row *row)
{
    double admitted = 0;
    for (int m = 0; m < ll_way_count(class); m++)
        admitted += sums->admitted[m];
    switch (row->measure) {
    case LL_CALL_CONGESTION:
        if (!comes_singly_at_random(class))
            return ll_ratio(sums->lost, sums->lost + admitted);
        /* fall through */
    case LL_TIME_CONGESTION:
        return ll_ratio(sums->blocked, sums->blocked + sums->open);
    case LL_MODE_SHARE:
    case LL_ROUTE_SHARE:
        return ll_ratio(sums->admitted[row->mode], admitted);
    case LL_SERVICE_TIME: /* Little's law */
        return ll_ratio(sums->calls, admitted * class->rate);
    case LL_GRANTED_BANDWIDTH:
        return ll_ratio(sums->units, sums->calls);
    default:
        return sums->calls;
    }
}
