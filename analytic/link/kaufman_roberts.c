/* j G(j) = sum over k of b_k y_k(j), where y_k(j) is G(j) times the mean calls of k at j:
 *   y_k(j) = a_k G(j - b_k)                           for a Poisson class,
 *   y_k(j) = a_k (N_k G(j - b_k) - y_k(j - b_k))      for a finite one.
 * The difference is G(j - b_k) times the idle sources. An error in it is passed on multiplied by
 * busy over idle sources, so it dies out as long as most of them are idle. */
#include "analytic/link/offers.h"

#include "analytic/link/feeds.h"
#include "model/admission.h"

#define LARGEST_BUSY_SHARE 0.45

enum { STEPS_PER_OCCUPANCY = 20, STEPS_PER_POISSON_TERM = 1, STEPS_PER_FINITE_TERM = 15 };

typedef struct {
    ll_wide calls; /* y(j) */
    ll_wide *idle; /* the last b differences, in a ring */
    int at;
} source_history;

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
    ll_feeds feeds = {.all = LL_NEW(arena, ll_feed, count),
                      .active = LL_NEW(arena, ll_feed, count),
                      .link = sharing->link};
    for (int k = 0; !arena->failed && k < count; k++) {
        const int b = offers[k].bandwidth;
        if (k < sharing->poisson_count)
            feeds.all[feeds.count++] = (ll_feed){b, false, {0, last}, offers[k].load * b};
        else
            histories[k].idle = LL_NEW(arena, ll_wide, b);
    }
    ll_wide *weights = sharing->weights.weights;
    /* Finite sources need each weight before the next can be found. */
    const int stride = count > sharing->poisson_count ? 1 : last + 1;
    for (int j = 0; !arena->failed && j <= last; j += stride) {
        for (int k = sharing->poisson_count; k < count; k++) {
            source_history *history = &histories[k];
            history->calls = ll_wide_times(history->idle[history->at], offers[k].load);
            weights[j] =
                ll_wide_add(weights[j], ll_wide_times(history->calls, offers[k].bandwidth));
        }
        ll_climb(&feeds, weights, 0, (ll_span){j, j + stride - 1});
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
