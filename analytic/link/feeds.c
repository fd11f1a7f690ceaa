#include "analytic/link/feeds.h"

#include <assert.h>
#include <limits.h>
#include <stdlib.h>

static int compare_feeds(const void *left, const void *right)
{
    const ll_feed *a = left, *b = right;
    LL_ORDER_BY(a->bandwidth, b->bandwidth);
    LL_ORDER_BY(a->is_elastic, b->is_elastic);
    LL_ORDER_BY(a->units, b->units);
    return 0;
}

static bool feed_alike(const ll_feed *a, const ll_feed *b)
{
    return a->bandwidth == b->bandwidth && a->is_elastic == b->is_elastic;
}

static void list_bursts(ll_link_state *state, ll_feeds *feeds)
{
    int count = 0;
    for (int k = 0; k < state->system->class_count; k++)
        count += ll_is_spread(&state->outcomes[k]);
    feeds->bursts = count ? LL_NEW(&state->arena, ll_burst, count) : NULL;
    for (int k = 0; feeds->bursts && k < state->system->class_count; k++)
        if (ll_is_spread(&state->outcomes[k]))
            feeds->bursts[feeds->burst_count++] = ll_class_burst(state, k);
}

bool ll_list_feeds(ll_link_state *state, ll_feeds *feeds)
{
    const ll_system *system = state->system;
    size_t modes = 0;
    for (int k = 0; k < system->class_count; k++)
        modes += (size_t)system->classes[k].mode_count;
    ll_feed *all = LL_NEW(&state->arena, ll_feed, modes);
    *feeds = (ll_feeds){
        .all = all, .active = LL_NEW(&state->arena, ll_feed, modes), .link = system->links};
    list_bursts(state, feeds);
    if (state->arena.failed)
        return false;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        const bool is_fed =
            ll_is_plain_poisson(&state->outcomes[k].arrivals) && !state->outcomes[k].passing;
        for (int m = 0; is_fed && m < class->mode_count; m++) {
            const ll_span span = state->outcomes[k].spans[m];
            const int b = class->modes[m].bandwidth;
            if (class->rate > 0 && span.first <= span.last)
                all[feeds->count++] = (ll_feed){b,
                                                class->kind == LL_ELASTIC,
                                                {span.first + b, span.last + b},
                                                class->rate * class->modes[m].holding * b};
        }
    }
    qsort(all, (size_t)feeds->count, sizeof *all, compare_feeds);
    for (int i = 0; i < feeds->count; i++)
        feeds->terms += i == 0 || !feed_alike(&all[i - 1], &all[i]);
    return true;
}

/* Pools the feeds that reach j. */
static void activate(ll_feeds *feeds, int j)
{
    int last = INT_MAX, count = 0;
    for (const ll_feed *next = feeds->all; next < feeds->all + feeds->count; next++) {
        if (j > next->reached.last)
            continue;
        last = ll_min(last, j < next->reached.first ? next->reached.first - 1 : next->reached.last);
        if (j < next->reached.first)
            continue;
        if (count && feed_alike(&feeds->active[count - 1], next))
            feeds->active[count - 1].units += next->units;
        else
            feeds->active[count++] = *next;
    }
    feeds->active_count = count;
    feeds->steady = (ll_span){j, last};
}

/* j G(j) = sum over the feeds of load x b x G(j - b), times j / min(j, C) for an elastic one.
 * Neighbouring weights mostly share a scale, and are then summed as plain doubles. */
void ll_climb(ll_feeds *feeds, ll_wide *weights, int origin, ll_span range)
{
    assert(origin >= 0 && origin <= range.first);
    for (int j = range.first; j <= range.last; j++) {
        if (j < feeds->steady.first || j > feeds->steady.last)
            activate(feeds, j);
        const ll_feed *feed = feeds->active, *end = feed + feeds->active_count;
        const double stretch = ll_stretch(feeds->link, true, j);
        ll_wide sum = weights[j - origin], part = LL_WIDE_ZERO;
        for (; feed < end && feed->bandwidth <= j - origin; feed++) {
            const ll_wide before = weights[j - origin - feed->bandwidth];
            if (before.scale != part.scale) {
                sum = ll_wide_add(sum, ll_wide_make(part.fraction, part.scale));
                part = (ll_wide){0, before.scale};
            }
            part.fraction +=
                (feed->is_elastic ? feed->units * stretch : feed->units) * before.fraction;
        }
        sum = ll_wide_add(sum, ll_wide_make(part.fraction, part.scale));
        weights[j - origin] = j ? ll_wide_make(sum.fraction / j, sum.scale) : LL_WIDE_ONE;
        for (int i = 0; i < feeds->burst_count; i++)
            ll_spread_burst(&feeds->bursts[i], j, &weights[j - origin]);
    }
}
