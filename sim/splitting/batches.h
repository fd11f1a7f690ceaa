/* Steers the batches of one class. Like any other move, each size is made more likely by the
 * importance that it leads to over the present one: its factor. */
#ifndef LL_SIM_SPLITTING_BATCHES_H
#define LL_SIM_SPLITTING_BATCHES_H

#include "sim/random.h"
#include "sim/splitting/link.h"
#include "sim/splitting/rows.h"

/* Sizes up to `tabled` get one mode, and their factors come from tables. Those from there to `room`
 * are listed one by one. Larger ones do not fit, and share a factor. */
typedef struct {
    const ll_split_link *link;
    int class, width;
    double *raise; /* the guide's: a row of exp(p) for each mode */
    /* For each of the class's modes, a row for each size s up to `longest`: exp(p s), and the sum
     * of P(size = n) exp(p n) up to n = s. */
    double **powers, **power_sums;
    int longest;

    double *shares;         /* a row: the terms of V over their sum */
    double *lead;           /* a row: the same after each listed size in turn */
    int mode, tabled, room; /* the mode is among the class's */
    double *factors, *sums; /* of each size from `tabled` on; and of P(size) factor, up to it */
    double rest_factor;
    double factor; /* of the batches' rate: the mean over all sizes */
} ll_batch_steering;

/* False when out of memory. */
bool ll_batch_steering_init(ll_batch_steering *self, const ll_split_link *link, int class,
                            double *raise, int width, ll_arena *arena);

/* `terms` are those of V in this state, but with the class's invitation. */
void ll_steer_batches(ll_batch_steering *self, const ll_split_state *state, const double *terms,
                      double importance);

/* A size, and the factor by which it was favoured. */
int ll_draw_steered_size(const ll_batch_steering *self, ll_xoshiro *random, double *factor);

/* The first size above `least` at which P(size > n) falls below `uniform` P(size > least). */
int ll_batch_size_above(const ll_batch_sizes *sizes, int least, double uniform);

#endif
