/* Follows a path, and says how important its state is and how to steer it (see plan.h for V).
 * A steered path makes a move from n to n' more likely by V(n') / V(n). */
#ifndef LL_SIM_SPLITTING_GUIDE_H
#define LL_SIM_SPLITTING_GUIDE_H

#include "sim/splitting/batches.h"
#include "sim/splitting/plan.h"

typedef struct {
    const ll_split_link *link;
    const ll_plan *plan;
    int width; /* of a row (rows.h) */

    double first_scale;    /* the first term of V, without invitations */
    double *raise, *lower; /* a row for each mode: exp(p) and exp(-p) */
    double *strides; /* the part of a leg that one call's coming or going takes, for each mode */

    double *calls;          /* the state that the rest belongs to */
    double *terms;          /* a row: the terms of V */
    double sum, importance; /* of the terms; and that times the boost, which is V */
    double first_term; /* with the invitations; while steering, terms[0] is that of a next state */
    int moves_left;    /* before the terms are worked out afresh */

    double *arrival_factors, *ending_factors; /* of each mode */
    ll_batch_steering *batches;               /* of each class */
} ll_guide;

/* False when out of memory. The guide starts with every factor at 1. */
bool ll_guide_init(ll_guide *guide, const ll_split_link *link, const ll_plan *plan,
                   ll_arena *arena);

/* Returns the state's importance. */
double ll_guide_follow(ll_guide *guide, const ll_split_state *state);

/* The tilt with the largest term. */
int ll_leading_tilt(const ll_guide *guide);

/* Sets the factors for the state that it last followed. */
void ll_guide_steer(ll_guide *guide, const ll_split_state *state);

#endif
