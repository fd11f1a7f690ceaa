/* The Poisson classes of the recursion. Modes of one bandwidth and kind make one term. */
#ifndef LL_ANALYTIC_LINK_FEEDS_H
#define LL_ANALYTIC_LINK_FEEDS_H

#include "analytic/link/link.h"

/* A mode of a Poisson class. */
typedef struct {
    int bandwidth;
    bool is_elastic;
    ll_span reached; /* the occupancies that it feeds */
    double units;    /* load x bandwidth */
} ll_feed;

typedef struct {
    ll_feed *all, *active; /* each by rising bandwidth */
    int count, active_count;
    int terms; /* the most that can be active */
} ll_feeds;

/* False when out of memory. */
bool ll_list_feeds(ll_link_state *state, ll_feeds *feeds);

/* Pools the feeds that reach j, and returns the last occupancy for which they stay the same. */
int ll_activate_feeds(ll_feeds *feeds, int j);

#endif
