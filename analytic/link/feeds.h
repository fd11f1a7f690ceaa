/* The occupancy recursion of Kaufman and Roberts, with reservation, modes and compression. Every
 * formula that needs it builds its feeds and calls ll_climb(). */
#ifndef LL_ANALYTIC_LINK_FEEDS_H
#define LL_ANALYTIC_LINK_FEEDS_H

#include "analytic/link/bursts.h"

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
    int terms;      /* the most that can be active: those of one bandwidth and kind are pooled */
    ll_span steady; /* where `active` holds. Clear it after changing a feed */
    const ll_link *link;
    ll_burst *bursts;
    int burst_count;
} ll_feeds;

/* Those of a link's classes that have neither finite sources nor a limit. False when out of
 * memory. */
bool ll_list_feeds(ll_link_state *state, ll_feeds *feeds);

/* Sets G(j) over a range of j. weights[j - origin] holds G(j) below the range. Within it, it holds
 * on entry what other traffic adds to j G(j), which is usually 0. Bursts add to the weights
 * above the range, up to the highest occupancy that they reach. */
void ll_climb(ll_feeds *feeds, ll_wide *weights, int origin, ll_span range);

#endif
