#include "src/size/searches.h"

#include "analytic/common.h"
#include "src/size/bounds.h"
#include "src/text/number.h"

#include <math.h>

/* What the look above the answer may spend, once it has covered one period. */
#define MOST_RELAPSE_STEPS 1e9

/* A trial that costs more than this is worth avoiding. */
#define DEAR_STEPS 2e5
#define CLEAR_MISS 1.02

int ll_capacity_bound(const ll_trial *trial)
{
    const ll_system *given = trial->given;
    const double ratio = (double)given->links->limit / given->links->capacity;
    double bound = 1;
    /* Rounding adds up to half a unit to the limit, which matters less the larger the bound is. */
    for (int pass = 0; pass < 3; pass++) {
        const double stretch = ratio > 1 ? ratio + 0.5 / bound : 1;
        bound = fmax(1, ll_least_carried(&trial->system, 1, stretch));
    }
    /* The formulas take a finite class's call congestion from a system with one source less, so
     * they conserve its traffic only to within a call or so. */
    for (int k = 0; !trial->uses_chain && k < given->class_count; k++)
        if (given->classes[k].sources != LL_POISSON)
            bound = fmax(1, bound - 2.0 * given->classes[k].modes->bandwidth);
    return (int)fmin(floor(bound), ll_trial_most_capacity(trial) + 1.0);
}

/* The occupancy moves in steps of this. */
static int common_unit(const ll_system *system)
{
    int unit = 0;
    for (int k = 0; k < system->class_count; k++)
        for (int m = 0; m < system->classes[k].mode_count; m++)
            unit = ll_common_divisor(unit, system->classes[k].modes[m].bandwidth);
    return ll_max(unit, 1);
}

/* Whether one more unit, which led to this capacity, can have changed any admission. */
static bool is_new(const ll_trial *trial, int capacity, int unit)
{
    const ll_link *given = trial->given->links;
    bool differs = given->limit > given->capacity || trial->question->scales_thresholds;
    for (int k = 0; !differs && k < trial->system.class_count; k++)
        differs = (capacity - trial->system.classes[k].route.reservation) % unit == 0;
    return differs;
}

/* Passes over capacities that lie between two misses, while nothing can hide between them. */
static ll_status stride_ahead(ll_trial *trial, int unit, int *last_miss, ll_error *error)
{
    const int stride = LL_STRIDE * unit, most = ll_trial_most_capacity(trial);
    while (*last_miss <= most - stride && ll_is_smooth(&trial->system, unit, stride)) {
        ll_trial_set_capacity(trial, *last_miss + stride);
        const ll_status status = ll_trial_probe(trial, error);
        if (status != LL_OK || trial->excess <= CLEAR_MISS)
            return status == LL_NO_MEMORY ? status : LL_OK;
        *last_miss += stride;
        trial->has_strided = true;
    }
    return LL_OK;
}

ll_status ll_find_least_capacity(ll_trial *trial, ll_error *error)
{
    const int first = ll_capacity_bound(trial), most = ll_trial_most_capacity(trial);
    const int unit = common_unit(&trial->system);
    for (int capacity = first, next_stride = first + 1; capacity <= most; capacity++) {
        if (capacity > first && !is_new(trial, capacity, unit))
            continue;
        ll_trial_set_capacity(trial, capacity);
        LL_TRY(ll_trial_probe(trial, error));
        if (ll_trial_passes(trial))
            return LL_OK;
        if (trial->cost > DEAR_STEPS && trial->excess > CLEAR_MISS && capacity >= next_stride) {
            LL_TRY(stride_ahead(trial, unit, &capacity, error));
            next_stride = capacity + LL_STRIDE * unit;
        }
    }
    return ll_fail_advising(error, LL_TOO_LARGE,
                            ll_say("no capacity up to the limit of %s units meets the targets",
                                   ll_format_count(most).text),
                            ll_say("use a larger bandwidth unit, or looser targets"));
}

/* The oscillation's period is at most the widest bandwidth: stop after two without a miss. */
ll_status ll_find_relapses(ll_trial *trial, ll_size_findings *findings, ll_error *error)
{
    const int answer = trial->link.capacity, most = ll_trial_most_capacity(trial);
    const int unit = common_unit(&trial->system);
    double spent = 0;
    findings->checked_to = answer;
    for (int capacity = answer + 1, last = answer;
         capacity <= most && capacity <= last + 2 * trial->widest; capacity++) {
        if (spent > MOST_RELAPSE_STEPS * (capacity - answer > trial->widest ? 1 : 10))
            break;
        if (is_new(trial, capacity, unit)) {
            ll_trial_set_capacity(trial, capacity);
            const ll_status status = ll_trial_probe(trial, error);
            if (status == LL_NO_MEMORY)
                return status;
            if (status != LL_OK)
                break;
            spent += trial->cost;
        }
        findings->checked_to = capacity;
        if (ll_trial_passes(trial))
            continue;
        if (findings->relapse_count < LL_LISTED_RELAPSES)
            findings->relapses[findings->relapse_count] = capacity;
        findings->relapse_count++;
        last = findings->last_relapse = capacity;
    }
    ll_trial_set_capacity(trial, answer);
    return LL_OK;
}
