/* The states and the transitions that a walk has found so far. */
#ifndef LL_ANALYTIC_EXACT_FOUND_H
#define LL_ANALYTIC_EXACT_FOUND_H

#include "analytic/key_set.h"
#include "analytic/linear/budget.h"

/* A walk ends with LL_TOO_LARGE when it passes one of these. A step takes about a nanosecond. */
typedef struct {
    double states, bytes, steps;
} ll_walk_limits;

typedef struct {
    ll_key_set states;
    ll_growing ends;   /* int: state i's transitions are ends[i - 1] to ends[i] - 1 */
    ll_growing target; /* int */
    ll_growing rate;   /* double */
    int transitions;
    bool only_counts; /* the transitions, without keeping them */
    double steps;
    ll_walk_limits limits;
    const atomic_bool *stop;
    ll_status status; /* the first failure; it has no message */
} ll_found;

/* The most memory that a walked chain of this size takes at one time, until it is solved. */
double ll_walked_bytes(double states, double transitions, int words);

/* Adds a transition from the state in hand, and its target if that is new. */
void ll_add_transition(ll_found *found, const uint64_t *target, double rate);

/* State i has no more transitions. */
void ll_end_state(ll_found *found, int i);

/* Adds to the work done, and checks the limits and the request to stop. Returns the status. */
ll_status ll_spend(ll_found *found, double steps);

void ll_found_free(ll_found *found);

#endif
