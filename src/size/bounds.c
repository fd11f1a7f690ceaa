#include "src/size/bounds.h"

#include "analytic/common.h"

#include <math.h>

enum {
    PLAIN_LINK = LL_CLASSIC_LINK_FEATURES | LL_GENERAL_TIMES,
    /* Admission depends on the link only through whether the call's units fit. */
    FITS_BY_UNITS = PLAIN_LINK | LL_CALL_LIMITS | LL_ADMIT_RULES | LL_BATCHES |
                    LL_COMPLETE_BATCHES | LL_PASCAL | LL_REDIALS,
    /* An admitted call holds its units for its holding time, so Little's law applies. */
    CONSERVES_TRAFFIC = FITS_BY_UNITS | LL_SEVERAL_LINKS | LL_CUSTOMER_CHAINS | LL_ALTERNATIVES |
                        LL_ROUTE_CHOICE | LL_SPECTRUM
};

/* Approximations obey Chernoff's bound only roughly, so it must be this far within the target. */
#define CHERNOFF_MARGIN 0.1
/* Its parameter is tried from this down, by half octaves. */
enum { LARGEST_TILT = 64, TILTS = 64 };
/* Classes with a looser target lose too many calls to be counted on for blurring. */
#define LOOSEST_BLURRING_TARGET 0.1

static double longest_stay(const ll_class *class, double stretch)
{
    double holding = 0;
    for (int m = 0; m < class->mode_count; m++)
        holding = fmax(holding, class->modes[m].holding);
    return holding * (class->kind == LL_ELASTIC ? stretch : 1);
}

static double stretch_of(const ll_system *system)
{
    return system->link_count ? (double)system->links->limit / system->links->capacity : 1;
}

double ll_longest_stay(const ll_system *system, const ll_class *class)
{
    return longest_stay(class, stretch_of(system));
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

/* The calls per time unit that must be admitted to meet the class's target. */
static double least_admitted(const ll_class *class, double factor, double stretch)
{
    if (class->target == 0 || class->target == 1)
        return 0;
    const double share = 1 - class->target, gain = ll_pascal_gain(class);
    double admitted = factor * class->rate * share;
    /* A source's cycle is an idle time for each attempt, and then a call. */
    if (class->sources != LL_POISSON)
        admitted *= class->sources / (1 + admitted * longest_stay(class, stretch));
    /* Pascal arrivals slow down as calls are lost. How much depends on the modes' holding times. */
    admitted *= (1 - gain) / (class->mode_count == 1 ? 1 - gain * share : 1);
    return admitted / (1 - class->redial.probability * class->target);
}

void ll_least_carried(const ll_system *system, double factor, double stretch, double *units)
{
    for (int l = 0; l < system->link_count; l++)
        units[l] = 0;
    const bool holds = ll_has_only(system, CONSERVES_TRAFFIC);
    for (int k = 0; holds && k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        const double work = least_admitted(class, factor, stretch) * least_work(class, stretch);
        /* A group's equal links share the work. Otherwise any one route may be avoided. */
        for (int l = 0; system->is_link_group && l < system->link_count; l++)
            units[l] += work / system->link_count;
        const bool has_one_route = !system->is_link_group && !class->alternative_count;
        for (int h = 0; has_one_route && h < class->route.hop_count; h++) {
            const ll_hop *hop = &class->route.hops[h];
            units[hop->link] += work * ((double)hop->bandwidth / class->modes->bandwidth);
        }
    }
}

bool ll_is_overloaded(const ll_system *system, double factor, double *units)
{
    ll_least_carried(system, factor, stretch_of(system), units);
    bool is_overloaded = false;
    for (int l = 0; l < system->link_count; l++)
        is_overloaded |= units[l] > system->links[l].capacity;
    return is_overloaded;
}

double ll_offered_calls(const ll_system *system)
{
    double calls = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        calls += class->rate * fmax(1, class->sources) * ll_longest_stay(system, class);
    }
    for (int s = 0; s < system->step_count; s++) {
        const ll_step *step = &system->steps[s];
        const ll_customer_chain *chain = &system->chains[step->chain];
        if (chain->population == LL_OPEN_CHAIN)
            calls += chain->rate * step->visits * step->holding;
    }
    return calls;
}

int ll_common_unit(const ll_system *system)
{
    int unit = 0;
    for (int k = 0; k < system->class_count; k++)
        for (int m = 0; m < system->classes[k].mode_count; m++)
            unit = ll_common_divisor(unit, system->classes[k].modes[m].bandwidth);
    return ll_has_only(system, FITS_BY_UNITS) ? ll_max(unit, 1) : 1;
}

/* The units in use are at most those of a link without end, where every call has its full
 * bandwidth and its longest stay. Chernoff: P(j >= x) <= exp(sum of a_k (e^(s b_k) - 1) - s x). */
static double log_crowding(const ll_system *system, double factor, double units, double s)
{
    double exponent = -s * units;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (class->rate > 0)
            exponent += factor * class->rate * fmax(1, class->sources) *
                        ll_longest_stay(system, class) * expm1(s * class->modes->bandwidth);
    }
    return exponent;
}

bool ll_is_surely_light(const ll_system *system, double factor)
{
    if (!ll_has_only(system, PLAIN_LINK))
        return false;
    double units = INFINITY, target = 1;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (class->target == 0 || class->target == 1)
            continue;
        target = fmin(target, class->target);
        units = fmin(units, system->links->capacity - class->route.reservation -
                                class->modes->bandwidth + 1);
    }
    for (int tilt = 0; units > 0 && tilt < TILTS; tilt++)
        if (log_crowding(system, factor, units, LARGEST_TILT * exp2(-tilt / 2.0)) <
            log(CHERNOFF_MARGIN * target))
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
        if (width > bandwidth || class->mode_count > 1 || class->target == 0 ||
            class->target > LOOSEST_BLURRING_TARGET)
            continue;
        variance += width * width * load *
                    (class->sources == LL_POISSON ? 1 : class->sources / pow(1 + load, 2));
    }
    return variance;
}

/* A deviation of s damps a ripple of period b by exp(-2 pi^2 s^2 / b^2): to 3e-9 at s = b. */
bool ll_is_smooth(const ll_system *system, int unit, int span)
{
    if (!ll_has_only(system, PLAIN_LINK))
        return false;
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
