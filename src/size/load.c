/* A narrow class's blocking can fall as the load rises, when its calls crowd out wide ones. So the
 * search walks down from a load that cannot be carried, and goes on below its answer. */
#include "src/size/searches.h"

#include "model/admission.h"
#include "src/size/bounds.h"
#include "src/size/largest.h"
#include "src/size/settings.h"

#include <math.h>

/* Offered calls for each unit of the link, past which more load changes nothing worth having. */
#define SATURATION 1e9
/* As a share of the strictest target: so few offered calls that the link is as good as empty. */
#define EMPTINESS 1e-3
#define RESOLUTION 1e-8
#define GOLDEN_SHARE 0.381966
#define BOUND_RESOLUTION 0.001
#define FINEST_STEP_BELOW 0.03
/* Below so many offered calls, or above so many for each unit, the walk halves the load. */
#define FEW_CALLS 0.01
#define MANY_CALLS 100.0
/* What one trial of the walk may cost, by default and under --exact; and its look below. */
#define MOST_WALKED_STEPS 8e6
#define MOST_EXACT_WALKED_STEPS 2e8
#define MOST_STEPS_BELOW 1e10

enum {
    ANSWER_DIGITS = 6,
    SIMULATED_DIGITS = 3,
    DIP_PROBES = 16,
    MOST_DOUBLINGS = 4,
    WALK_TRIALS = 60
};

/* The walk's steps are made for the humps of one link, and it goes up to any overload. */
enum {
    WALKED_FEATURES = LL_CLASSIC_LINK_FEATURES | LL_GENERAL_TIMES | LL_CALL_LIMITS |
                      LL_ADMIT_RULES | LL_BATCHES | LL_COMPLETE_BATCHES | LL_PASCAL
};

typedef struct {
    double factor, excess;
} sample;

static ll_status measure(ll_trial *trial, double factor, sample *found, ll_error *error)
{
    ll_trial_set_load_factor(trial, factor);
    LL_TRY(ll_trial_solve(trial, error));
    *found = (sample){factor, trial->excess};
    return LL_OK;
}

static double least_factor(const ll_trial *trial)
{
    double target = 1;
    for (int c = 0; c < trial->caller_count; c++)
        if (trial->callers[c].target > 0)
            target = fmin(target, trial->callers[c].target);
    return EMPTINESS * target / ll_offered_calls(trial->given);
}

static double saturating_factor(const ll_trial *trial)
{
    double slowest = ll_offered_calls(trial->given);
    for (int k = 0; k < trial->system.class_count; k++) {
        const ll_class *class = &trial->given->classes[k];
        if (class->rate > 0)
            slowest = fmin(slowest, class->rate * class->modes->holding);
    }
    return SATURATION * trial->link->limit / slowest;
}

/* Where the targets would have a link carry more than it can, or else saturation. */
static double greatest_factor(ll_trial *trial)
{
    ll_trial_set_load_factor(trial, 1);
    double low = least_factor(trial), high = saturating_factor(trial);
    while (high > low * (1 + BOUND_RESOLUTION)) {
        const double middle = sqrt(low) * sqrt(high);
        *(ll_is_overloaded(&trial->system, middle, trial->link_units) ? &high : &low) = middle;
    }
    return high;
}

/* Three samples that all miss, the middle one least: the dip between them may still meet. */
static ll_status descend_dip(ll_trial *trial, sample low, sample *best, sample high,
                             ll_error *error)
{
    for (int probes = 0; probes < DIP_PROBES && best->excess > 1; probes++) {
        const bool goes_up = high.factor - best->factor > best->factor - low.factor;
        const double far = goes_up ? high.factor : low.factor;
        sample probe;
        LL_TRY(measure(trial, best->factor + GOLDEN_SHARE * (far - best->factor), &probe, error));
        if (probe.excess < best->excess) {
            *(goes_up ? &low : &high) = *best;
            *best = probe;
        } else {
            *(goes_up ? &high : &low) = probe;
        }
    }
    return LL_OK;
}

static ll_status refuse(const ll_trial *trial, ll_error *error)
{
    const ll_caller *caller = &trial->callers[trial->worst];
    const bool is_too_wide =
        ll_is_one_link(&trial->system) &&
        ll_admit(trial->link, &trial->system.classes[caller->index], 0, 0) == LL_LOST;
    return ll_fail_advising(error, LL_BAD_INPUT,
                            ll_say("no load meets the target of %s%s", caller->name,
                                   is_too_wide ? ", whose calls do not fit on the empty link" : ""),
                            ll_say("give it more capacity or a looser target"));
}

static ll_status refuse_endless(ll_error *error)
{
    return ll_fail_advising(
        error, LL_BAD_INPUT,
        ll_say("the targets are met however large the loads grow, so there is no largest factor"),
        ll_say("give stricter targets, or ask for the capacity"));
}

/* Far past the link's size, or far below one call, blocking changes slowly. */
static double next_below(const ll_trial *trial, double factor, double ratio)
{
    const double calls = factor * ll_offered_calls(trial->given);
    return factor / (calls > MANY_CALLS * trial->link->limit || calls < FEW_CALLS ? 2 : ratio);
}

/* Ends with a factor that meets the targets, and the next larger sample, which does not. */
static ll_status bracket(ll_trial *trial, sample *meets, sample *misses, ll_error *error)
{
    const double ratio = ll_traffic_ratio(trial), least = least_factor(trial);
    sample above = {0}, top;
    LL_TRY(measure(trial, greatest_factor(trial), &top, error));
    /* An approximation may carry a little more than the link can. */
    for (int doublings = 0; top.excess <= 1; doublings++) {
        if (doublings == MOST_DOUBLINGS)
            return refuse_endless(error);
        LL_TRY(measure(trial, 2 * top.factor, &top, error));
    }
    for (*misses = top; misses->factor > least;) {
        LL_TRY(measure(trial, next_below(trial, misses->factor, ratio), meets, error));
        if (misses->excess < fmin(above.excess, meets->excess) * (1 - RESOLUTION)) {
            sample best = *misses;
            LL_TRY(descend_dip(trial, *meets, &best, above, error));
            if (best.excess <= 1) {
                *meets = best;
                *misses = above;
            }
        }
        if (meets->excess <= 1)
            return LL_OK;
        above = *misses;
        *misses = *meets;
    }
    return refuse(trial, error);
}

static double round_down(double factor)
{
    const double unit = pow(10, floor(log10(factor)) + 1 - ANSWER_DIGITS);
    return ll_with_digits(floor(factor / unit) * unit, ANSWER_DIGITS);
}

static ll_status close_in(ll_trial *trial, sample meets, sample misses, double *factor,
                          ll_error *error)
{
    sample probe;
    while (misses.factor > meets.factor * (1 + RESOLUTION)) {
        LL_TRY(measure(trial, (meets.factor + misses.factor) / 2, &probe, error));
        *(probe.excess <= 1 ? &meets : &misses) = probe;
    }
    /* From the side that misses first, so that an answer of exactly 1 is not cut to 0.999999. */
    LL_TRY(measure(trial, round_down(misses.factor), &probe, error));
    if (probe.excess > 1)
        LL_TRY(measure(trial, round_down(meets.factor), &probe, error));
    *factor = probe.excess <= 1 ? probe.factor : meets.factor;
    return LL_OK;
}

static ll_status look_below(ll_trial *trial, double factor, ll_size_findings *findings,
                            ll_error *error)
{
    const double ratio = fmax(ll_traffic_ratio(trial), 1 + FINEST_STEP_BELOW);
    const double least = least_factor(trial);
    sample probe = {.factor = factor};
    double spent = 0;
    while (probe.excess <= 1 && probe.factor > least && spent < MOST_STEPS_BELOW) {
        ll_trial_set_load_factor(trial, 1);
        if (ll_is_surely_light(&trial->system, probe.factor))
            break;
        LL_TRY(measure(trial, round_down(next_below(trial, probe.factor, ratio)), &probe, error));
        spent += trial->cost;
    }
    findings->failing_amount = probe.excess > 1 ? probe.factor : 0;
    return LL_OK;
}

static ll_status walk(ll_trial *trial, ll_size_findings *findings, ll_error *error)
{
    sample meets, misses;
    double factor = 0;
    ll_trial_expect(trial, WALK_TRIALS);
    LL_TRY(bracket(trial, &meets, &misses, error));
    LL_TRY(close_in(trial, meets, misses, &factor, error));
    LL_TRY(look_below(trial, factor, findings, error));
    ll_trial_set_load_factor(trial, factor);
    return LL_OK;
}

static ll_status home_in(ll_trial *trial, ll_size_findings *findings, ll_error *error)
{
    const ll_dial dial = {.turn = ll_trial_set_load_factor,
                          .safe_end = least_factor(trial),
                          .risky_end = saturating_factor(trial),
                          .start = trial->factor,
                          .digits =
                              trial->forecast.is_simulated ? SIMULATED_DIGITS : ANSWER_DIGITS};
    ll_crossing crossing;
    LL_TRY(ll_find_largest(trial, dial, findings, &crossing, error));
    if (isnan(crossing.meets))
        return refuse(trial, error);
    return isnan(crossing.misses) ? refuse_endless(error) : LL_OK;
}

static bool can_walk(const ll_trial *trial)
{
    const double most = trial->question->uses_chain ? MOST_EXACT_WALKED_STEPS : MOST_WALKED_STEPS;
    return ll_is_plain_formula(trial) ||
           (ll_has_only(&trial->system, WALKED_FEATURES) && !trial->forecast.is_simulated &&
            trial->forecast.cost <= most);
}

ll_status ll_find_largest_load(ll_trial *trial, ll_size_findings *findings, ll_error *error)
{
    if (ll_offered_calls(trial->given) == 0)
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("every load is 0, so no factor changes anything"),
                                ll_say("give the classes loads"));
    if (!trial->is_near)
        ll_trial_set_load_factor(trial, fmin(1, greatest_factor(trial) / 2));
    LL_TRY(ll_trial_forecast(trial, error));
    LL_TRY(can_walk(trial) ? walk(trial, findings, error) : home_in(trial, findings, error));
    findings->failing_amount =
        ll_with_digits(findings->failing_amount * trial->given_factor, ANSWER_DIGITS);
    return LL_OK;
}
