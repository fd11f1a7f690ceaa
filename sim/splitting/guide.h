/* Follows a path, and says how important its state is and how to steer it (see plan.h for V).
 * A steered path makes a move from n to n' more likely by V(n') / V(n). */
#ifndef LL_SIM_SPLITTING_GUIDE_H
#define LL_SIM_SPLITTING_GUIDE_H

#include "sim/splitting/link.h"
#include "sim/splitting/plan.h"

/* How the batches of one class are steered. Sizes above `room` share one factor. */
typedef struct {
    int room, mode;
    double factor;      /* of the batches' rate */
    double rest_factor; /* of the sizes above `room` */
    int longest;        /* the largest size that may have a factor of its own */
} ll_batch_steering;

typedef struct {
    const ll_split_link *link;
    const ll_plan *plan;
    int width; /* of a row: an entry for each tilt, and zeros up to a multiple of four */

    double *raise, *lower; /* a row for each mode: exp(p) and exp(-p) */
    /* For each mode with batches, a row for each size s: exp(p s), and the sum of
     * P(size = n) exp(p n) up to n = s. */
    double **powers, **power_sums;
    double *strides; /* the part of a leg that one call's coming or going takes, for each mode */

    double *calls; /* the state that the rest belongs to */
    double *terms; /* a row: the terms of V */
    double importance;
    int moves_left; /* before the terms are worked out afresh */

    double *arrival_factors, *ending_factors; /* of each mode */
    ll_batch_steering *batches;               /* of each class */
} ll_guide;

/* False when out of memory. The guide starts with every factor at 1. */
bool ll_guide_init(ll_guide *guide, const ll_split_link *link, const ll_plan *plan,
                   ll_arena *arena);

/* Returns the state's importance. */
double ll_guide_follow(ll_guide *guide, const ll_split_state *state);

/* Sets the factors for the state that it last followed. */
void ll_guide_steer(ll_guide *guide, const ll_split_state *state);

/* A steered batch size, from two uniform numbers, and the factor by which it was favoured. */
int ll_guide_batch_size(const ll_guide *guide, int class, double uniform, double second,
                        double *factor);

/* The first size above `least` at which P(size > n) falls below `uniform` P(size > least). */
int ll_batch_size_above(const ll_batch_sizes *sizes, int least, double uniform);

#endif
