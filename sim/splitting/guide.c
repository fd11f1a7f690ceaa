#include "sim/splitting/guide.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOVES_BETWEEN_REFRESHES = 1000, /* a term that has underflowed comes back then */
    LONGEST_LEG = 1000,             /* in steps */
    COST_OF_EXP = 24                /* in multiplications */
};

/* A leg ends once the squares of its moves' exponents add up to about this. Longer legs are
 * cheaper, but their factors grow stale. */
static const double leg_budget = 3;

static double exponent_of(const ll_guide *guide, int tilt, int mode)
{
    return ll_exponents_of(guide->plan, tilt)[mode];
}

static double *row(const ll_guide *guide, double *rows, int number)
{
    return ll_nth_row(rows, number, guide->width);
}

/* The terms of V, each times its entry in a row. */
static inline double weigh(const ll_guide *guide, const double *factors)
{
    return ll_dot_rows(guide->terms, factors, guide->width);
}

static void list_mode(ll_guide *guide, int m)
{
    const ll_split_class *class = &guide->link->classes[guide->link->modes[m].class];
    double steepest = log(class->invitation * class->boost);
    for (int i = 0; i < guide->plan->tilt_count; i++) {
        const double exponent = exponent_of(guide, i, m);
        row(guide, guide->raise, m)[i] = exp(exponent);
        row(guide, guide->lower, m)[i] = exp(-exponent);
        steepest = fmax(steepest, exponent);
    }
    guide->strides[m] = fmax(steepest * steepest / leg_budget, 1.0 / LONGEST_LEG);
    guide->arrival_factors[m] = guide->ending_factors[m] = 1;
}

bool ll_guide_init(ll_guide *guide, const ll_split_link *link, const ll_plan *plan, ll_arena *arena)
{
    const size_t modes = (size_t)link->mode_count;
    const int width = ll_row_width(plan->tilt_count);
    *guide = (ll_guide){
        .link = link,
        .plan = plan,
        .width = width,
        .first_scale = exp(-plan->log_scales[0]),
        .raise = LL_NEW(arena, double, modes *width),
        .lower = LL_NEW(arena, double, modes *width),
        .strides = LL_NEW(arena, double, modes),
        .calls = LL_NEW(arena, double, modes),
        .terms = LL_NEW(arena, double, width),
        .arrival_factors = LL_NEW(arena, double, modes),
        .ending_factors = LL_NEW(arena, double, modes),
        .batches = LL_NEW(arena, ll_batch_steering, link->class_count),
    };
    if (arena->failed)
        return false;
    for (int m = 0; m < link->mode_count; m++)
        list_mode(guide, m);
    for (int k = 0; k < link->class_count; k++)
        if (link->classes[k].has_batches &&
            !ll_batch_steering_init(&guide->batches[k], link, k, guide->raise, width, arena))
            return false;
    return true;
}

static void refresh(ll_guide *guide, const ll_split_state *state)
{
    guide->moves_left = MOVES_BETWEEN_REFRESHES;
    guide->sum = guide->first_term;
    for (int m = 0; m < guide->link->mode_count; m++)
        guide->calls[m] = state->calls[m];
    for (int i = 1; i < guide->plan->tilt_count; i++) {
        double log_term = -guide->plan->log_scales[i];
        for (int m = 0; m < guide->link->mode_count; m++)
            log_term += exponent_of(guide, i, m) * state->calls[m];
        /* A term that was cut cannot be carried to the next state. */
        if (fabs(log_term) > LL_LARGEST_LOG_TERM)
            guide->moves_left = 0;
        guide->terms[i] = exp(fmax(fmin(log_term, LL_LARGEST_LOG_TERM), -LL_LARGEST_LOG_TERM));
        guide->sum += guide->terms[i];
    }
}

/* False if it is quicker to work the terms out afresh. */
static bool carry_terms(ll_guide *guide, const ll_split_state *state)
{
    ll_pair *terms = (ll_pair *)guide->terms;
    const int pairs = guide->width / 2;
    int work_left = COST_OF_EXP + guide->link->mode_count;
    for (int m = 0; m < guide->link->mode_count; m++) {
        const int change = (int)(state->calls[m] - guide->calls[m]);
        if (!change)
            continue;
        work_left -= abs(change);
        if (work_left < 0)
            return false;
        guide->calls[m] = state->calls[m];
        const ll_pair *by =
            (const ll_pair *)row(guide, change > 0 ? guide->raise : guide->lower, m);
        for (int left = abs(change); left > 0; left--) {
            for (int at = 0; at < pairs; at += 2) {
                terms[at] *= by[at];
                terms[at + 1] *= by[at + 1];
            }
        }
    }
    ll_pair even = {0}, odd = {0};
    for (int at = 0; at < pairs; at += 2) {
        even += terms[at];
        odd += terms[at + 1];
    }
    even += odd;
    guide->sum = even[0] + even[1];
    return guide->sum < exp(LL_LARGEST_LOG_TERM);
}

static double invitations_in(const ll_split_link *link, const ll_split_state *state)
{
    double product = 1;
    for (int k = 0; link->has_invitations && k < link->class_count; k++)
        if (state->class_calls[k] > 0)
            product = fmin(product * link->classes[k].invitation, exp(LL_LARGEST_LOG_TERM / 2));
    return product;
}

double ll_guide_follow(ll_guide *guide, const ll_split_state *state)
{
    guide->terms[0] = guide->first_term = guide->first_scale * invitations_in(guide->link, state);
    if (guide->moves_left-- <= 0 || !carry_terms(guide, state))
        refresh(guide, state);
    guide->importance =
        guide->sum * (guide->link->has_boosts ? ll_boost_of(guide->link, state->calls) : 1);
    return guide->importance;
}

int ll_leading_tilt(const ll_guide *guide)
{
    int leader = 0;
    for (int i = 1; i < guide->plan->tilt_count; i++)
        leader = guide->terms[i] > guide->terms[leader] ? i : leader;
    return leader;
}

void ll_guide_steer(ll_guide *guide, const ll_split_state *state)
{
    const double scale = 1 / guide->sum;
    for (int k = 0; k < guide->link->class_count; k++) {
        const ll_split_class *class = &guide->link->classes[k];
        const int end = class->first_mode + class->mode_count;
        if (class->invitation > 1 && state->class_calls[k] == 1)
            guide->terms[0] = guide->first_term / class->invitation;
        for (int m = class->first_mode; m < end; m++)
            guide->ending_factors[m] = scale * weigh(guide, row(guide, guide->lower, m));
        if (class->invitation > 1)
            guide->terms[0] =
                guide->first_term * (state->class_calls[k] == 0 ? class->invitation : 1);
        if (class->has_batches)
            ll_steer_batches(&guide->batches[k], state, guide->terms, guide->sum);
        for (int m = class->first_mode; !class->has_batches && m < end; m++)
            guide->arrival_factors[m] = scale * weigh(guide, row(guide, guide->raise, m));
        if (class->invitation > 1)
            guide->terms[0] = guide->first_term;
        for (int m = class->first_mode; class->boost > 1 && m < end; m++) {
            guide->arrival_factors[m] *= state->class_calls[k] == 0 ? class->boost : 1;
            guide->ending_factors[m] /= state->class_calls[k] == 1 ? class->boost : 1;
        }
    }
}
