#include "sim/splitting/guide.h"

#include <math.h>
#include <stdlib.h>

enum {
    ROW_MULTIPLE = 4,
    MOVES_BETWEEN_REFRESHES = 1000, /* a term that has underflowed comes back then */
    LONGEST_LEG = 1000,             /* in steps */
    MOST_BATCH_ROWS = 8192,         /* of all modes together */
    COST_OF_EXP = 24                /* in multiplications */
};

/* A leg ends once the squares of its moves' exponents add up to about this. Longer legs are
 * cheaper, but their factors grow stale. */
static const double leg_budget = 3;
/* Keeps V and its ratios within the range of a double. */
static const double largest_log_term = 350;

typedef double pair __attribute__((vector_size(2 * sizeof(double)), may_alias));

static double *row(const ll_guide *guide, double *rows, int number)
{
    return rows + (size_t)number * guide->width;
}

/* The terms of V, each times its entry in a row. */
static inline double weigh(const ll_guide *guide, const double *factors)
{
    const pair *terms = (const pair *)guide->terms, *by = (const pair *)factors;
    pair even = {0}, odd = {0};
    for (int at = 0; at < guide->width / 2; at += 2) {
        even += terms[at] * by[at];
        odd += terms[at + 1] * by[at + 1];
    }
    even += odd;
    return even[0] + even[1];
}

static double exponent_of(const ll_guide *guide, int tilt, int mode)
{
    return ll_exponents_of(guide->plan, tilt)[mode];
}

static void list_powers(ll_guide *guide, int m, ll_arena *arena)
{
    const int k = guide->link->modes[m].class, longest = guide->batches[k].longest;
    const ll_batch_sizes *sizes = &guide->link->classes[k].sizes;
    guide->powers[m] = LL_NEW(arena, double, (size_t)(longest + 1) * guide->width);
    guide->power_sums[m] = LL_NEW(arena, double, (size_t)(longest + 1) * guide->width);
    const double largest = exp(largest_log_term - LL_LARGEST_EXPONENT);
    for (int size = 0; !arena->failed && size <= longest; size++) {
        double *power = row(guide, guide->powers[m], size);
        double *sum = row(guide, guide->power_sums[m], size);
        for (int i = 0; i < guide->plan->tilt_count; i++) {
            const double raise = row(guide, guide->raise, m)[i];
            power[i] = size ? fmin(power[i - guide->width] * raise, largest) : 1;
            sum[i] = size ? sum[i - guide->width] + sizes->exactly[size] * power[i] : 0;
        }
    }
}

static void list_batches(ll_guide *guide, ll_arena *arena)
{
    const ll_split_link *link = guide->link;
    int batch_modes = 0;
    for (int m = 0; m < link->mode_count; m++)
        batch_modes += link->classes[link->modes[m].class].has_batches;
    for (int m = 0; m < link->mode_count; m++) {
        const int k = link->modes[m].class;
        if (!link->classes[k].has_batches)
            continue;
        const int longest = (int)fmin(link->classes[k].sizes.last, MOST_BATCH_ROWS / batch_modes);
        guide->batches[k] =
            (ll_batch_steering){.mode = m, .factor = 1, .rest_factor = 1, .longest = longest};
        list_powers(guide, m, arena);
    }
}

static void list_mode(ll_guide *guide, int m)
{
    double steepest = 0;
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
    const int width = (plan->tilt_count + ROW_MULTIPLE - 1) / ROW_MULTIPLE * ROW_MULTIPLE;
    *guide = (ll_guide){
        .link = link,
        .plan = plan,
        .width = width,
        .raise = LL_NEW(arena, double, modes *width),
        .lower = LL_NEW(arena, double, modes *width),
        .powers = LL_NEW(arena, double *, modes),
        .power_sums = LL_NEW(arena, double *, modes),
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
    list_batches(guide, arena);
    return !arena->failed;
}

static void refresh(ll_guide *guide, const ll_split_state *state)
{
    guide->moves_left = MOVES_BETWEEN_REFRESHES;
    guide->importance = 0;
    for (int m = 0; m < guide->link->mode_count; m++)
        guide->calls[m] = state->calls[m];
    for (int i = 0; i < guide->plan->tilt_count; i++) {
        double log_term = -guide->plan->log_scales[i];
        for (int m = 0; m < guide->link->mode_count; m++)
            log_term += exponent_of(guide, i, m) * state->calls[m];
        /* A term that was cut cannot be carried to the next state. */
        if (fabs(log_term) > largest_log_term)
            guide->moves_left = 0;
        guide->terms[i] = exp(fmax(fmin(log_term, largest_log_term), -largest_log_term));
        guide->importance += guide->terms[i];
    }
}

/* False if it is quicker to work the terms out afresh. */
static bool carry_terms(ll_guide *guide, const ll_split_state *state)
{
    pair *terms = (pair *)guide->terms;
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
        const pair *by = (const pair *)row(guide, change > 0 ? guide->raise : guide->lower, m);
        for (int left = abs(change); left > 0; left--) {
            for (int at = 0; at < pairs; at += 2) {
                terms[at] *= by[at];
                terms[at + 1] *= by[at + 1];
            }
        }
    }
    pair even = {0}, odd = {0};
    for (int at = 0; at < pairs; at += 2) {
        even += terms[at];
        odd += terms[at + 1];
    }
    even += odd;
    guide->importance = even[0] + even[1];
    return guide->importance < exp(largest_log_term);
}

double ll_guide_follow(ll_guide *guide, const ll_split_state *state)
{
    if (guide->moves_left-- <= 0 || !carry_terms(guide, state))
        refresh(guide, state);
    return guide->importance;
}

/* As if every call of the batch were given the first one's mode. */
static void steer_batches(ll_guide *guide, const ll_split_state *state, int k)
{
    const ll_split_class *class = &guide->link->classes[k];
    ll_batch_steering *batch = &guide->batches[k];
    const int room = ll_batch_room(guide->link, state, k, NULL);
    batch->room = room < batch->longest ? room : batch->longest;
    batch->mode = room ? ll_next_mode(guide->link, state, k) : class->first_mode;
    const double *last = row(guide, guide->powers[batch->mode], batch->room);
    const double *sums = row(guide, guide->power_sums[batch->mode], batch->room);
    const bool is_rest_refused = class->is_all_or_none && room == batch->room;
    batch->rest_factor = is_rest_refused ? 1 : weigh(guide, last) / guide->importance;
    batch->factor = weigh(guide, sums) / guide->importance +
                    class->sizes.above[batch->room] * batch->rest_factor;
}

void ll_guide_steer(ll_guide *guide, const ll_split_state *state)
{
    const double scale = 1 / guide->importance;
    for (int m = 0; m < guide->link->mode_count; m++) {
        guide->arrival_factors[m] = scale * weigh(guide, row(guide, guide->raise, m));
        guide->ending_factors[m] = scale * weigh(guide, row(guide, guide->lower, m));
    }
    for (int k = 0; k < guide->link->class_count; k++)
        if (guide->link->classes[k].has_batches)
            steer_batches(guide, state, k);
}

int ll_batch_size_above(const ll_batch_sizes *sizes, int least, double uniform)
{
    const double point = uniform * sizes->above[least];
    int low = least, high = sizes->last + 1;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(sizes->above[middle] <= point ? &high : &low) = middle;
    }
    return high;
}

int ll_guide_batch_size(const ll_guide *guide, int class, double uniform, double second,
                        double *factor)
{
    const ll_batch_steering *batch = &guide->batches[class];
    const ll_batch_sizes *sizes = &guide->link->classes[class].sizes;
    double *sums = guide->power_sums[batch->mode];
    const double fitting = weigh(guide, row(guide, sums, batch->room));
    const double rest = sizes->above[batch->room] * batch->rest_factor * guide->importance;
    const double point = uniform * (fitting + rest);
    if (point >= fitting) {
        *factor = batch->rest_factor;
        return ll_batch_size_above(sizes, batch->room, second);
    }
    int low = 0, high = batch->room;
    while (high - low > 1) {
        /* Small sizes are the usual ones, so the search doubles before it halves. */
        const int middle = 2 * low + 1 < high ? 2 * low + 1 : (low + high) / 2;
        *(point < weigh(guide, row(guide, sums, middle)) ? &high : &low) = middle;
    }
    *factor = weigh(guide, row(guide, guide->powers[batch->mode], high)) / guide->importance;
    return high;
}
