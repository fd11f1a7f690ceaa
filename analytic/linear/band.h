/* The stationary law of a banded chain by Grassmann, Taksar and Heyman's elimination. It never
 * subtracts, so every probability has a small relative error, however stiff the chain. */
#ifndef LL_ANALYTIC_LINEAR_BAND_H
#define LL_ANALYTIC_LINEAR_BAND_H

#include "analytic/wide.h"
#include "model/arena.h"

/* The rate from i to j is rates[i * stride + j], for i - below <= j <= i + above. */
typedef struct {
    int size, below, above, stride;
    double *rates;
    double *leak; /* NULL, or the rate at which each state loses to the outside */
} ll_band;

static inline double *ll_band_row(const ll_band *band, int from)
{
    return band->rates + (ptrdiff_t)from * band->stride;
}

/* With all rates 0. False when out of memory. */
bool ll_band_init(ll_band *band, int size, int below, int above, ll_arena *arena);
double ll_band_bytes(double size, double below, double above);
void ll_band_clear(const ll_band *band);

/* Removes the states from the last down. Row k then has on its diagonal the rate at which k leaves
 * for lower states. False if one of those is too small to divide by. */
bool ll_band_eliminate(const ll_band *band);

/* One step of that: removes state k, which is the last that is left. */
bool ll_band_remove(const ll_band *band, int k);

/* After elimination: the stationary weights. With a leak, `weights` has the inflows from outside
 * on entry. */
void ll_band_weigh(const ll_band *band, ll_wide *weights);

/* Each weight's share of their sum. */
void ll_shares_of(const ll_wide *weights, int count, double *shares);

#endif
