#include "analytic/link/feeds.h"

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

bool ll_list_feeds(ll_link_state *state, ll_feeds *feeds)
{
    const ll_system *system = state->system;
    size_t modes = 0;
    for (int k = 0; k < system->class_count; k++)
        modes += (size_t)system->classes[k].mode_count;
    ll_feed *all = LL_NEW(&state->arena, ll_feed, modes);
    *feeds = (ll_feeds){.all = all, .active = LL_NEW(&state->arena, ll_feed, modes)};
    if (!all || !feeds->active)
        return false;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        for (int m = 0; class->sources == LL_POISSON && m < class->mode_count; m++) {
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

int ll_activate_feeds(ll_feeds *feeds, int j)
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
    return last;
}
