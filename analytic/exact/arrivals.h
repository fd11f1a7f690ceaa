/* The arrivals of calls in a walked chain: single calls, batches and redials. */
#ifndef LL_ANALYTIC_EXACT_ARRIVALS_H
#define LL_ANALYTIC_EXACT_ARRIVALS_H

#include "analytic/exact/batch.h"

typedef struct {
    ll_packed_state packed; /* the state in hand */
    ll_offer offer;
    ll_batch_work batch;
    uint64_t *target; /* scratch for a key */
} ll_arrivals;

/* Call ll_arrivals_close() even after a failure. */
ll_status ll_arrivals_open(ll_arrivals *arrivals, const ll_layout *layout, ll_arena *arena,
                           ll_error *error);
void ll_arrivals_close(ll_arrivals *arrivals);

/* Tells the listener of every arrival in the state in hand. Only LL_BAD_INPUT, from a rule, comes
 * with a message. */
ll_status ll_list_arrivals(ll_arrivals *arrivals, const ll_listener *listener, ll_error *error);

#endif
