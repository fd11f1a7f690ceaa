/* Where a customer ends up, given that it skips the loss steps that are full. */
#ifndef LL_ANALYTIC_EXACT_ROUTING_H
#define LL_ANALYTIC_EXACT_ROUTING_H

#include "model/system.h"

typedef struct ll_routing {
    ll_branch *ends; /* the steps that take it, or LL_EXIT, each once */
    int end_count;
    ll_branch *skips; /* the steps that refuse it, with the mean number of times as probability */
    int skip_count;
    int *place; /* 1 + a step's place in those lists, or 0. LL_EXIT is an index too */
    double *work;
} ll_routing;

/* NULL when out of memory. */
ll_routing *ll_routing_new(const ll_system *system, ll_arena *arena);

void ll_route_customer(ll_routing *routing, const ll_system *system, const int *occupancy,
                       const ll_branch *next, int next_count);

#endif
