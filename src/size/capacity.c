#include "src/size/searches.h"

#include "analytic/common.h"
#include "src/size/bounds.h"
#include "src/size/call_limits.h"
#include "src/size/guess.h"
#include "src/size/homing.h"
#include "src/text/number.h"

#include <math.h>

/* What trying every capacity may spend. */
#define MOST_SCAN_STEPS 5e8
/* What the look above the answer may spend, once it has covered one period, and before that. */
#define MOST_RELAPSE_STEPS 1e9
#define MOST_FIRST_RELAPSE_STEPS 1e10
/* A stride stops short of a capacity whose excess is below this. */
#define CLEAR_MISS 1.02

enum { BOUND_PASSES = 3 };

/* With these alone, every target is met once all links are large enough. */
enum {
    CURED_BY_CAPACITY = LL_CLASSIC_FEATURES | LL_BATCHES | LL_COMPLETE_BATCHES | LL_PASCAL |
                        LL_REDIALS | LL_ALTERNATIVES | LL_ROUTE_CHOICE | LL_SPECTRUM
};

typedef struct {
    ll_trial *trial;
    ll_size_findings *findings;
    ll_guess guess;
    int unit, most;
    ll_error *error;
} search;

int ll_capacity_bound(const ll_trial *trial)
{
    const ll_system *given = trial->given;
    const double ratio = (double)given->links->limit / given->links->capacity;
    double bound = 1;
    /* Rounding adds up to half a unit to the limit, which matters less the larger the bound is. */
    for (int pass = 0; pass < BOUND_PASSES; pass++) {
        ll_least_carried(&trial->system, 1, ratio > 1 ? ratio + 0.5 / bound : 1, trial->link_units);
        bound = 1;
        for (int l = 0; l < given->link_count; l++)
            bound = ll_trial_sizes(trial, l) ? fmax(bound, trial->link_units[l]) : bound;
    }
    /* The formulas take a finite class's call congestion from a system with one source less, so
     * they conserve its traffic only to within a call or so. */
    for (int k = 0; trial->judge == LL_JUDGE_FORMULA && k < given->class_count; k++)
        if (given->classes[k].sources != LL_POISSON)
            bound = fmax(1, bound - 2.0 * given->classes[k].modes->bandwidth);
    return (int)fmin(floor(bound), ll_trial_most_capacity(trial) + 1.0);
}

/* Whether one more unit, which led to this capacity, can have changed any admission. */
static bool is_new(const ll_trial *trial, int capacity, int unit)
{
    const ll_link *given = trial->given->links;
    bool differs =
        unit == 1 || given->limit > given->capacity || trial->question->scales_thresholds;
    for (int k = 0; !differs && k < trial->system.class_count; k++)
        differs = (capacity - trial->system.classes[k].route.reservation) % unit == 0;
    return differs;
}

/* Passes over capacities that lie between two misses, while nothing can hide between them. */
static ll_status stride_ahead(const search *self, int *last_miss)
{
    ll_trial *trial = self->trial;
    const int stride = LL_STRIDE * self->unit;
    while (*last_miss <= self->most - stride && ll_is_smooth(&trial->system, self->unit, stride)) {
        ll_trial_set_capacity(trial, *last_miss + stride);
        const ll_status status = ll_trial_probe(trial, self->error);
        if (status != LL_OK || trial->excess <= CLEAR_MISS)
            return ll_is_fatal(status) ? status : LL_OK;
        *last_miss += stride;
        self->findings->has_strided = true;
    }
    return LL_OK;
}

static ll_message describe_miss(const ll_trial *trial)
{
    if (trial->is_swamped)
        return ll_say("the callers who never give up still pile up");
    return ll_say("it still loses %.4g of its calls%s", trial->last.blocking[trial->worst],
                  trial->last.is_simulated ? " in a simulation" : "");
}

/* The trial stands, evaluated, at the largest capacity that is worth trying. */
static ll_status refuse(const search *self)
{
    const ll_trial *trial = self->trial;
    if (self->most == ll_trial_most_capacity(trial))
        return ll_fail_advising(self->error, LL_TOO_LARGE,
                                ll_say("no capacity up to the limit of %s units meets the targets",
                                       ll_format_count(self->most).text),
                                ll_say("use a larger bandwidth unit, or looser targets"));
    const ll_caller *caller = &trial->callers[trial->worst];
    const ll_features features = ll_features_of(&trial->system);
    const ll_class *class =
        caller->of == LL_OF_CLASS ? &trial->system.classes[caller->index] : NULL;
    /* Any class may be the one that swamps the links. */
    const bool has_rule = trial->is_swamped ? features & LL_ADMIT_RULES : class && class->admit;
    const bool has_limit =
        trial->is_swamped ? features & LL_CALL_LIMITS : class && class->max_calls;
    const bool has_others = trial->question->link_name && trial->system.link_count > 1;
    return ll_fail_advising(
        self->error, LL_BAD_INPUT,
        ll_say("no capacity%s%s meets the target of %g for %s: with %d units, which are never all "
               "busy, %s",
               has_others ? " of " : "", has_others ? trial->link->name : "", caller->target,
               caller->name, self->most, describe_miss(trial).text),
        ll_say("%s%s%s%s", has_limit ? "raise max_calls, or " : "",
               has_rule ? "change the admit rule, or " : "",
               has_others ? "enlarge the other links, or " : "",
               trial->is_swamped ? "lower the load" : "loosen the target"));
}

static void turn_capacity(ll_trial *trial, double capacity)
{
    ll_trial_set_capacity(trial, (int)capacity);
}

/* How many capacities in a row must miss before all smaller ones are taken to. The oscillation's
 * period is at most the widest bandwidth. */
static int misses_needed(const search *self)
{
    const ll_trial *trial = self->trial;
    if (ll_is_smooth(&trial->system, self->unit, 0))
        return self->unit;
    return trial->last.is_simulated ? ll_min(trial->widest, LL_HOMING_TRIALS) : 2 * trial->widest;
}

/* All capacities below `first` are known to miss. */
static ll_status home_in(const search *self, int first, double start)
{
    ll_trial *trial = self->trial;
    const ll_dial dial = {turn_capacity, self->most, first, start, self->guess.step, 0};
    ll_crossing crossing;
    LL_TRY(ll_home_in(trial, dial, &crossing, self->error));
    if (isnan(crossing.meets))
        return refuse(self);
    const int needed = misses_needed(self);
    int answer = (int)crossing.meets, lowest = answer;
    ll_trial_expect(trial, needed - 1);
    while (lowest > first && lowest > answer - needed) {
        ll_trial_set_capacity(trial, --lowest);
        LL_TRY(ll_trial_solve(trial, self->error));
        answer = ll_trial_passes(trial) ? lowest : answer;
    }
    ll_trial_set_capacity(trial, answer);
    self->findings->has_homed = lowest > first;
    self->findings->tried_from = lowest;
    return LL_OK;
}

/* The formulas of the papers' links have shortcuts and strides, so they always scan. */
static ll_status weigh_scan(const search *self, double spent, bool *is_affordable)
{
    ll_trial *trial = self->trial;
    *is_affordable = ll_has_shortcut(trial);
    if (*is_affordable)
        return LL_OK;
    LL_TRY(ll_trial_forecast(trial, self->error));
    const double left = fmax(1, self->guess.capacity - trial->link->capacity) / self->unit;
    *is_affordable =
        ll_is_plain_formula(trial) ||
        (!trial->forecast.is_simulated && spent + left * trial->forecast.cost <= MOST_SCAN_STEPS);
    if (*is_affordable && trial->forecast.cost > LL_DEAR_STEPS) {
        const bool strides = ll_is_smooth(&trial->system, self->unit, LL_STRIDE);
        ll_trial_expect(trial, 2 * trial->widest + (strides ? left / LL_STRIDE + LL_STRIDE : left));
    }
    return LL_OK;
}

ll_status ll_find_least_capacity(ll_trial *trial, ll_size_findings *findings, ll_error *error)
{
    LL_TRY(ll_check_call_limits(trial, error));
    search self = {.trial = trial,
                   .findings = findings,
                   .unit = ll_common_unit(&trial->system),
                   .most = ll_trial_most_capacity(trial),
                   .error = error};
    LL_TRY(ll_guess_capacity(trial, &self.guess, error));
    const int first = ll_capacity_bound(trial);
    if (trial->question->link_name || !ll_has_only(&trial->system, CURED_BY_CAPACITY))
        self.most = (int)fmin(self.most, fmax(first, self.guess.ample));
    if (trial->is_near)
        self.guess.capacity = trial->link->capacity;
    double spent = 0;
    for (int capacity = first, next_stride = first + 1; capacity <= self.most; capacity++) {
        if (capacity > first && !is_new(trial, capacity, self.unit))
            continue;
        ll_trial_set_capacity(trial, capacity);
        bool is_affordable = false;
        LL_TRY(weigh_scan(&self, spent, &is_affordable));
        if (!is_affordable)
            return home_in(&self, capacity, self.guess.capacity);
        LL_TRY(ll_trial_probe(trial, error));
        if (ll_trial_passes(trial))
            return LL_OK;
        spent += trial->cost;
        if (trial->cost > LL_DEAR_STEPS && trial->excess > CLEAR_MISS && capacity >= next_stride) {
            LL_TRY(stride_ahead(&self, &capacity));
            next_stride = capacity + LL_STRIDE * self.unit;
        }
    }
    return refuse(&self);
}

/* Stops after two periods without a miss. */
ll_status ll_find_relapses(ll_trial *trial, ll_size_findings *findings, ll_error *error)
{
    const int answer = trial->link->capacity, most = ll_trial_most_capacity(trial);
    const int unit = ll_common_unit(&trial->system);
    findings->checked_to = answer;
    if (trial->last.is_simulated || (findings->tried_from && ll_is_smooth(&trial->system, unit, 0)))
        return LL_OK;
    const bool is_thorough = !findings->tried_from || trial->question->uses_chain;
    double spent = 0;
    for (int capacity = answer + 1, last = answer;
         capacity <= most && capacity <= last + 2 * trial->widest; capacity++) {
        const bool is_first_period = is_thorough && capacity - answer <= trial->widest;
        if (spent > (is_first_period ? MOST_FIRST_RELAPSE_STEPS : MOST_RELAPSE_STEPS))
            break;
        if (is_new(trial, capacity, unit)) {
            ll_trial_set_capacity(trial, capacity);
            const ll_status status = ll_trial_probe(trial, error);
            if (ll_is_fatal(status))
                return status;
            if (status != LL_OK || trial->last.is_simulated)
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
