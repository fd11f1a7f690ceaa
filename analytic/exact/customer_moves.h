/* Where a customer ends up, given that it skips the loss steps that are full. */
#ifndef LL_ANALYTIC_EXACT_CUSTOMER_MOVES_H
#define LL_ANALYTIC_EXACT_CUSTOMER_MOVES_H

#include "model/system.h"

typedef struct ll_customer_moves {
    ll_branch *ends; /* the steps that take it, or LL_EXIT, each once */
    int end_count;
    ll_branch *skips; /* the steps that refuse it, with the mean number of times as probability */
    int skip_count;
    int *place; /* 1 + a step's place in those lists, or 0. LL_EXIT is an index too */
    double *work;
} ll_customer_moves;

/* NULL when out of memory. */
ll_customer_moves *ll_customer_moves_new(const ll_system *system, ll_arena *arena);

void ll_route_customer(ll_customer_moves *routing, const ll_system *system, const int *occupancy,
                       const ll_branch *next, int next_count);

#endif
