/* A leg is a few steps of a path, between two looks at its importance.
 *
 * A step draws the next admission or ending in proportion to its rate. A steered path multiplies
 * the rates by the guide's factors, and makes up for that exactly: its weight is multiplied by the
 * step's true probability over its steered one. */
#ifndef LL_SIM_SPLITTING_LEG_H
#define LL_SIM_SPLITTING_LEG_H

#include "sim/random.h"
#include "sim/splitting/guide.h"
#include "sim/splitting/totals.h"

typedef struct {
    const ll_split_link *link;
    ll_guide guide;
    ll_split_totals totals;
    ll_xoshiro random;
    int64_t steps; /* of all paths */
    double calls;  /* admitted on all paths */
    int64_t plain_steps;
    double clock; /* the time that the plain steps took */

    /* For each class's arrivals and then each mode's endings, in the present step: the sum of the
     * rates up to it, the mode that it changes, and the factor on its rate. */
    double *edges, *factors;
    int *modes;
    double least_stride; /* of any step in the next leg */
    double *true_rates;  /* of each class */
    bool is_calm;        /* every arrival would be one call, and be given its full bandwidth */
} ll_walker;

/* False when out of memory. */
bool ll_walker_init(ll_walker *walker, const ll_split_link *link, const ll_plan *plan,
                    ll_xoshiro random, ll_arena *arena);

/* Follows the true rates, and measures nothing. */
void ll_walk_plain_leg(ll_walker *walker, ll_split_state *state);

/* Comes before every leg, plain ones too. Sets its factors and its length, from the state that the
 * guide last followed. Returns the outlook: the mean importance after one true step, over the
 * present one. */
double ll_walker_steer(ll_walker *walker, const ll_split_state *state);

/* Follows those factors, adds to the totals, and returns the path's new weight. */
double ll_walk_steered_leg(ll_walker *walker, ll_split_state *state, double weight);

/* Adds one time unit in this state to the totals. */
void ll_walker_stay(ll_walker *walker, const ll_split_state *state);

static inline double ll_walker_uniform(ll_walker *walker)
{
    return ll_unit_interval(ll_xoshiro_next(&walker->random));
}

#endif
