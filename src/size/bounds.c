#include "src/size/bounds.h"

#include <math.h>

static double longest_stay(const ll_class *class, double stretch)
{
    double holding = 0;
    for (int m = 0; m < class->mode_count; m++)
        holding = fmax(holding, class->modes[m].holding);
    return holding * (class->kind == LL_ELASTIC ? stretch : 1);
}

/* Units x time. Compression keeps an elastic call's, and cuts an adaptive one's by C / T at most.
 */
static double least_work(const ll_class *class, double stretch)
{
    double work = INFINITY;
    for (int m = 0; m < class->mode_count; m++)
        work = fmin(work, class->modes[m].bandwidth * class->modes[m].holding);
    return work / (class->kind == LL_ADAPTIVE ? stretch : 1);
}

double ll_least_carried(const ll_system *system, double factor, double stretch)
{
    double units = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        double admitted = class->target > 0 ? factor * class->rate * (1 - class->target) : 0;
        /* A source's cycle is an idle time for each attempt, and then a call. */
        if (class->sources != LL_POISSON)
            admitted *= class->sources / (1 + admitted * longest_stay(class, stretch));
        units += admitted * least_work(class, stretch);
    }
    return units;
}

double ll_offered_calls(const ll_system *system)
{
    const double stretch = (double)system->links->limit / system->links->capacity;
    double calls = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        calls += class->rate * fmax(1, class->sources) * longest_stay(class, stretch);
    }
    return calls;
}

/* The units in use are at most those of a link without end, where every call has its full
 * bandwidth and its longest stay. Chernoff: P(j >= x) <= exp(sum of a_k (e^(s b_k) - 1) - s x). */
static double log_crowding(const ll_system *system, double factor, double units, double s)
{
    const double stretch = (double)system->links->limit / system->links->capacity;
    double exponent = -s * units;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (class->rate > 0)
            exponent += factor * class->rate * fmax(1, class->sources) *
                        longest_stay(class, stretch) * expm1(s * class->modes->bandwidth);
    }
    return exponent;
}

bool ll_is_surely_light(const ll_system *system, double factor)
{
    /* The margin is for approximations, which obey the bound only roughly. */
    const double margin = 0.1;
    double units = INFINITY, target = 1;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (class->target == 0 || class->target == 1)
            continue;
        target = fmin(target, class->target);
        units = fmin(units, system->links->capacity - class->route.reservation -
                                class->modes->bandwidth + 1);
    }
    for (int halvings = 0; units > 0 && halvings < 64; halvings++)
        if (log_crowding(system, factor, units, 64 * exp2(-halvings / 2.0)) < log(margin * target))
            return true;
    return false;
}
