/* The classes and loss steps of a network in one list, as both network methods need them. */
#ifndef LL_ANALYTIC_NETWORK_TRAFFIC_H
#define LL_ANALYTIC_NETWORK_TRAFFIC_H

#include "analytic/arrivals.h"
#include "analytic/common.h"

enum { LL_NO_CHAIN = -1 };

/* One route of a class, or a loss step. A class's lie side by side, in their order. */
typedef struct {
    const ll_route *route;
    ll_subject of;
    int index;
    int closed_chain; /* or LL_NO_CHAIN */
    /* A loss step counts as Poisson. In a closed chain its load is visits x holding time. */
    ll_arrivals arrivals;
    ll_losses losses;
} ll_stream;

typedef struct {
    int stream, bandwidth;
} ll_crossing;

typedef struct {
    const ll_system *system;
    ll_stream *streams; /* only those that fit an empty network; the rest are always blocked */
    int stream_count;
    ll_crossing *crossings; /* link l has those from first_crossing[l] to the next link's first */
    int *first_crossing;
} ll_traffic;

/* False when out of memory. */
bool ll_list_traffic(const ll_system *system, ll_traffic *traffic, ll_arena *arena);

/* One link as a system for link/: class i is its crossing i, with a holding time of 1 and the
 * stream's load as its rate. False when out of memory. */
bool ll_isolate_link(const ll_traffic *traffic, int link, ll_system *alone, ll_arena *arena);

/* Gives such a class these arrivals. */
void ll_set_arrivals(ll_class *class, const ll_arrivals *arrivals);

/* The rows of classes, loss steps and links. */
void ll_write_traffic(const ll_traffic *traffic, ll_solution *solution);

#endif
