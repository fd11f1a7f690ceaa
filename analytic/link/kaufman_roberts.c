/* j G(j) = sum over k of b_k y_k(j), where y_k(j) is G(j) times the mean calls of k at j:
 *   y_k(j) = a_k G(j - b_k)                           for a Poisson class,
 *   y_k(j) = a_k (N_k G(j - b_k) - y_k(j - b_k))      for a finite one.
 * The difference is G(j - b_k) times the idle sources. An error in it is passed on multiplied by
 * busy over idle sources, so it dies out as long as most of them are idle. */
#include "analytic/link/sharing.h"

#include "model/admission.h"

#define LARGEST_BUSY_SHARE 0.45

enum { STEPS_PER_OCCUPANCY = 20, STEPS_PER_POISSON_TERM = 1, STEPS_PER_FINITE_TERM = 15 };

typedef struct {
    ll_wide calls; /* y(j) */
    ll_wide *idle; /* the last b differences, in a ring */
    int at;
} source_history;

/* Neighbouring weights mostly share a scale, and are then summed as plain doubles. */
static ll_wide poisson_units(const ll_sharing *sharing, const double *units, const int *bandwidths,
                             int j)
{
    ll_wide sum = LL_WIDE_ZERO, part = LL_WIDE_ZERO;
    for (int k = 0; k < sharing->poisson_count && bandwidths[k] <= j; k++) {
        const ll_wide before = sharing->weights.weights[j - bandwidths[k]];
        if (before.scale != part.scale) {
            sum = ll_wide_add(sum, ll_wide_make(part.fraction, part.scale));
            part = (ll_wide){0, before.scale};
        }
        part.fraction += units[k] * before.fraction;
    }
    return ll_wide_add(sum, ll_wide_make(part.fraction, part.scale));
}

static bool record_sources(const ll_sharing *sharing, int j, ll_offer *offer,
                           source_history *history)
{
    const ll_wide weight = sharing->weights.weights[j];
    const double busy = weight.fraction > 0 ? ll_wide_ratio(history->calls, weight) : 0;
    const ll_wide idle = ll_wide_times(weight, offer->sources - busy);
    history->idle[history->at] = idle;
    history->at = history->at + 1 < offer->bandwidth ? history->at + 1 : 0;

    const double compression = ll_compression(sharing->link, 0, j * sharing->unit);
    offer->calls = ll_wide_add(offer->calls, history->calls);
    offer->served = ll_wide_add(offer->served, ll_wide_times(history->calls, compression));
    offer->idle = ll_wide_add(offer->idle, idle);
    if (j + offer->bandwidth > sharing->ceiling)
        offer->blocked = ll_wide_add(offer->blocked, idle);
    return busy <= LARGEST_BUSY_SHARE * offer->sources;
}

bool ll_kaufman_roberts(ll_sharing *sharing, int count, int last, ll_arena *arena)
{
    ll_offer *offers = sharing->offers;
    sharing->weights = ll_new_series(arena, 0, 1, last + 1);
    source_history *histories = LL_NEW(arena, source_history, count);
    double *units = LL_NEW(arena, double, count);
    int *bandwidths = LL_NEW(arena, int, count);
    for (int k = 0; !arena->failed && k < count; k++) {
        units[k] = offers[k].load * offers[k].bandwidth;
        bandwidths[k] = offers[k].bandwidth;
        if (k >= sharing->poisson_count)
            histories[k].idle = LL_NEW(arena, ll_wide, bandwidths[k]);
    }
    for (int j = 0; !arena->failed && j <= last; j++) {
        ll_wide sum = poisson_units(sharing, units, bandwidths, j);
        for (int k = sharing->poisson_count; k < count; k++) {
            source_history *history = &histories[k];
            history->calls = ll_wide_times(history->idle[history->at], offers[k].load);
            sum = ll_wide_add(sum, ll_wide_times(history->calls, bandwidths[k]));
        }
        sharing->weights.weights[j] = j ? ll_wide_make(sum.fraction / j, sum.scale) : LL_WIDE_ONE;
        for (int k = sharing->poisson_count; k < count; k++)
            if (!record_sources(sharing, j, &offers[k], &histories[k]))
                return false;
    }
    return true;
}

ll_cost ll_kaufman_roberts_cost(const ll_sharing *sharing, int count, int last)
{
    ll_cost cost = {STEPS_PER_OCCUPANCY * (last + 1.0), (last + 1.0) * sizeof(ll_wide)};
    for (int k = 0; k < count; k++) {
        const bool is_finite = k >= sharing->poisson_count;
        cost.steps += (last + 1.0) * (is_finite ? STEPS_PER_FINITE_TERM : STEPS_PER_POISSON_TERM);
        cost.bytes += is_finite ? (double)sharing->offers[k].bandwidth * sizeof(ll_wide) : 0;
    }
    return cost;
}
