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

/* Of the units that the classes up to this bandwidth hold. It counts only those that must be
 * nearly always admitted, with one mode. */
static double narrow_variance(const ll_system *system, double bandwidth)
{
    double variance = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        const double width = class->modes->bandwidth, load = class->rate * class->modes->holding;
        if (width > bandwidth || class->mode_count > 1 || class->target == 0 || class->target > 0.1)
            continue;
        variance += width * width * load *
                    (class->sources == LL_POISSON ? 1 : class->sources / pow(1 + load, 2));
    }
    return variance;
}

/* A deviation of s damps a ripple of period b by exp(-2 pi^2 s^2 / b^2): to 3e-9 at s = b. */
bool ll_is_smooth(const ll_system *system, int unit, int span)
{
    double blurred = unit, widest = 0;
    for (double before = 0; blurred > before;) {
        before = blurred;
        blurred = fmax(blurred, sqrt(narrow_variance(system, blurred)));
    }
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        widest = fmax(widest, class->modes->bandwidth);
        const double low = system->links->capacity - class->route.reservation - 2 * blurred;
        for (int m = 1; class->policy == LL_THRESHOLDS && m < class->mode_count; m++)
            if (class->modes[m].above > low &&
                class->modes[m].above < system->links->limit + 2 * span)
                return false;
    }
    return blurred >= widest && narrow_variance(system, unit) >= (double)unit * unit;
}
