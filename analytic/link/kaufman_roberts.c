/* j G(j) = sum over k of b_k y_k(j), where y_k(j) is G(j) times the mean calls of k at j:
 *   y_k(j) = a_k G(j - b_k)                           for a Poisson class,
 *   y_k(j) = a_k (N_k G(j - b_k) - y_k(j - b_k))      for a finite one.
 * The difference is G(j - b_k) times the idle sources. An error in it is passed on multiplied by
 * busy over idle sources, so it dies out as long as most of them are idle. */
#include "analytic/link/offers.h"

#include "analytic/link/feeds.h"

#define LARGEST_BUSY_SHARE 0.45

enum { STEPS_PER_OCCUPANCY = 20, STEPS_PER_POISSON_TERM = 1, STEPS_PER_FINITE_TERM = 15 };

enum { OCCUPANCIES_PER_STRIDE = 1024 }; /* between looks at the request to stop */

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
    const ll_wide idle = ll_wide_times(weight, offer->arrivals.sources - busy);
    history->idle[history->at] = idle;
    history->at = history->at + 1 < offer->bandwidth ? history->at + 1 : 0;

    const double compression = ll_compression(sharing->link, 0, j * sharing->unit);
    offer->calls = ll_wide_add(offer->calls, history->calls);
    offer->served = ll_wide_add(offer->served, ll_wide_times(history->calls, compression));
    offer->offered = ll_wide_add(offer->offered, idle);
    if (j + offer->bandwidth > sharing->ceiling)
        offer->lost = ll_wide_add(offer->lost, idle);
    return busy <= LARGEST_BUSY_SHARE * offer->arrivals.sources;
}

static void add_feed(ll_feeds *feeds, const ll_offer *offer, int last, ll_arena *arena)
{
    const int b = offer->bandwidth;
    if (!ll_is_bursty(&offer->arrivals)) {
        feeds->all[feeds->count++] = (ll_feed){b, false, {0, last}, offer->arrivals.load * b};
        return;
    }
    ll_mode *mode = LL_NEW(arena, ll_mode, 1);
    ll_span *span = LL_NEW(arena, ll_span, 1);
    if (arena->failed)
        return;
    *mode = (ll_mode){.bandwidth = b, .holding = 1};
    *span = (ll_span){0, last - b};
    ll_burst *burst = &feeds->bursts[feeds->burst_count++];
    *burst =
        (ll_burst){feeds->link, offer->arrivals, .mode_count = 1, .modes = mode, .spans = span};
    ll_start_burst(burst, arena);
}

bool ll_kaufman_roberts(ll_sharing *sharing, int count, int last, ll_arena *arena)
{
    ll_offer *offers = sharing->offers;
    sharing->weights = ll_new_series(arena, 0, 1, last + 1);
    source_history *histories = LL_NEW(arena, source_history, count);
    ll_feeds feeds = {.all = LL_NEW(arena, ll_feed, count),
                      .active = LL_NEW(arena, ll_feed, count),
                      .link = sharing->link,
                      .bursts = LL_NEW(arena, ll_burst, sharing->open_count)};
    for (int k = 0; !arena->failed && k < count; k++) {
        if (k < sharing->open_count)
            add_feed(&feeds, &offers[k], last, arena);
        else
            histories[k].idle = LL_NEW(arena, ll_wide, offers[k].bandwidth);
    }
    ll_wide *weights = sharing->weights.weights;
    /* Finite sources need each weight before the next can be found. */
    const int stride = count > sharing->open_count ? 1 : OCCUPANCIES_PER_STRIDE;
    for (int j = 0; !arena->failed && j <= last && !ll_must_stop(sharing->stop); j += stride) {
        for (int k = sharing->open_count; k < count; k++) {
            source_history *history = &histories[k];
            history->calls = ll_wide_times(history->idle[history->at], offers[k].arrivals.load);
            weights[j] =
                ll_wide_add(weights[j], ll_wide_times(history->calls, offers[k].bandwidth));
        }
        ll_climb(&feeds, weights, 0, (ll_span){j, ll_min(j + stride - 1, last)});
        for (int k = sharing->open_count; k < count; k++)
            if (!record_sources(sharing, j, &offers[k], &histories[k]))
                return false;
    }
    return true;
}

ll_cost ll_kaufman_roberts_cost(const ll_sharing *sharing, int count, int last)
{
    ll_cost cost = {STEPS_PER_OCCUPANCY * (last + 1.0), (last + 1.0) * sizeof(ll_wide)};
    for (int k = 0; k < count; k++) {
        const bool is_finite = k >= sharing->open_count;
        cost.steps += (last + 1.0) * (is_finite ? STEPS_PER_FINITE_TERM : STEPS_PER_POISSON_TERM);
        cost.bytes += is_finite ? (double)sharing->offers[k].bandwidth * sizeof(ll_wide) : 0;
        const ll_offer *offer = &sharing->offers[k];
        if (ll_is_bursty(&offer->arrivals))
            ll_add_cost(&cost, ll_burst_cost(&offer->arrivals, offer->bandwidth, offer->bandwidth,
                                             last + 1));
    }
    return cost;
}
