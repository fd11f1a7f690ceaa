/* Every way in which one batch can end. Its calls are offered one after another, so it passes
 * through a few states in no time; only the state at its end is a state of the chain. */
#ifndef LL_ANALYTIC_EXACT_BATCH_H
#define LL_ANALYTIC_EXACT_BATCH_H

#include "analytic/class_sums.h"
#include "analytic/exact/found.h"
#include "analytic/exact/offer.h"
#include "analytic/exact/packing.h"

/* Arrivals either become a walk's transitions, or add to the classes' sums. */
typedef struct {
    ll_found *found;
    ll_class_sums *sums; /* NULL in a walk */
    double weight;       /* the probability of the state, for the sums */
} ll_listener;

typedef struct {
    ll_packed_state *packed;
    ll_offer *offer;
    ll_key_set passed;   /* the states that the batch can pass through */
    ll_growing reached;  /* double: for each of those, the chances of getting there */
    ll_growing failures; /* double: the chance that a complete batch fails after n calls */
    double *chances, *ends, *callers; /* scratch, for a number of calls or callers */
    int *before;                      /* the class's calls before the batch, by way */
    uint64_t *start, *target;
} ll_batch_work;

/* False when out of memory. */
bool ll_batch_work_init(ll_batch_work *work, ll_packed_state *packed, ll_offer *offer,
                        ll_arena *arena);
void ll_batch_work_free(ll_batch_work *work);

/* How many more callers of class k may wait to redial before the cut; 0 if it has no redials. */
int ll_room_to_wait(const ll_state *state, int k);

/* For a batch of class k in the state in hand, which is left as it was. The offer is overwritten.
 * Only LL_BAD_INPUT, from a rule, comes with a message. */
ll_status ll_list_batch(ll_batch_work *work, const ll_listener *listener, int k, ll_error *error);

#endif
