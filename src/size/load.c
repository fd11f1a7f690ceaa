/* A narrow class's blocking can fall as the load rises, when its calls crowd out wide ones. So the
 * search walks down from a load that cannot be carried, and goes on below its answer. */
#include "src/size/searches.h"

#include "model/admission.h"
#include "src/size/bounds.h"
#include "src/text/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Offered calls for each unit of the link, past which more load changes nothing worth having. */
#define SATURATION 1e9
/* As a share of the strictest target: so few offered calls that the link is as good as empty. */
#define EMPTINESS 1e-3
#define RESOLUTION 1e-8
#define GOLDEN_SHARE 0.381966

enum { ANSWER_DIGITS = 6, DIP_PROBES = 16 };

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

/* Blocking has a hump each time that narrow calls displace a wide one. Their own spread smooths
 * the humps out unless these lie at least 4 / (wide over narrow) apart, relatively. */
static double step_ratio(const ll_trial *trial)
{
    double narrowest = trial->widest;
    for (int k = 0; k < trial->system.class_count; k++) {
        const ll_class *class = &trial->system.classes[k];
        narrowest = fmin(narrowest, class->modes[class->mode_count - 1].bandwidth);
    }
    return 1 + fmax(0.005, fmin(0.05, narrowest / trial->widest));
}

static double least_factor(const ll_trial *trial)
{
    double target = 1;
    for (int k = 0; k < trial->system.class_count; k++)
        if (trial->system.classes[k].target > 0)
            target = fmin(target, trial->system.classes[k].target);
    return EMPTINESS * target / ll_offered_calls(trial->given);
}

/* Where the targets would have the link carry more than it can, or else saturation. */
static double greatest_factor(ll_trial *trial)
{
    const ll_link *link = &trial->link;
    const double stretch = (double)link->limit / link->capacity;
    double slowest = INFINITY;
    for (int k = 0; k < trial->system.class_count; k++) {
        const ll_class *class = &trial->given->classes[k];
        if (class->rate > 0)
            slowest = fmin(slowest, class->rate * class->modes->holding);
    }
    double low = least_factor(trial), high = SATURATION * link->limit / slowest;
    while (high > low * 1.001) {
        const double middle = sqrt(low) * sqrt(high);
        *(ll_least_carried(&trial->system, middle, stretch) > link->capacity ? &high : &low) =
            middle;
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
    const ll_class *class = &trial->system.classes[trial->worst];
    return ll_fail_advising(error, LL_BAD_INPUT,
                            ll_say("no load meets the target of %s%s", class->name,
                                   ll_admit(&trial->link, class, 0, 0) == LL_LOST
                                       ? ", whose calls do not fit on the empty link"
                                       : ""),
                            ll_say("give it more capacity or a looser target"));
}

/* Far past the link's size, or far below one call, blocking changes slowly. */
static double next_below(const ll_trial *trial, double factor, double ratio)
{
    const double calls = factor * ll_offered_calls(trial->given);
    return factor / (calls > 100.0 * trial->link.limit || calls < 0.01 ? 2 : ratio);
}

/* Ends with a factor that meets the targets, and the next larger sample, which does not. */
static ll_status bracket(ll_trial *trial, sample *meets, sample *misses, ll_error *error)
{
    const double ratio = step_ratio(trial), least = least_factor(trial);
    sample above = {0}, top;
    LL_TRY(measure(trial, greatest_factor(trial), &top, error));
    /* An approximation may carry a little more than the link can. */
    for (int doublings = 0; top.excess <= 1; doublings++) {
        if (doublings == 4)
            return ll_fail_advising(error, LL_BAD_INPUT,
                                    ll_say("the targets are met however large the loads grow, so "
                                           "there is no largest factor"),
                                    ll_say("give stricter targets, or ask for the capacity"));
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
    ll_number_text digits;
    snprintf(digits.text, sizeof digits.text, "%.*g", ANSWER_DIGITS, floor(factor / unit) * unit);
    return strtod(digits.text, NULL);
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

static ll_status look_below(ll_trial *trial, ll_size_findings *findings, ll_error *error)
{
    const double ratio = fmax(step_ratio(trial), 1.03), least = least_factor(trial);
    sample probe = {.factor = findings->factor};
    while (probe.excess <= 1 && probe.factor > least) {
        ll_trial_set_load_factor(trial, 1);
        if (ll_is_surely_light(&trial->system, probe.factor))
            break;
        LL_TRY(measure(trial, round_down(next_below(trial, probe.factor, ratio)), &probe, error));
    }
    findings->failing_factor = probe.excess > 1 ? probe.factor : 0;
    return LL_OK;
}

ll_status ll_find_largest_load(ll_trial *trial, ll_size_findings *findings, ll_error *error)
{
    if (ll_offered_calls(trial->given) == 0)
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("every load is 0, so no factor changes anything"),
                                ll_say("give the classes loads"));
    sample meets, misses;
    LL_TRY(bracket(trial, &meets, &misses, error));
    LL_TRY(close_in(trial, meets, misses, &findings->factor, error));
    LL_TRY(look_below(trial, findings, error));
    ll_trial_set_load_factor(trial, findings->factor);
    return LL_OK;
}
