/* Weights on evenly spaced occupancies, and their convolution. */
#ifndef LL_ANALYTIC_SERIES_H
#define LL_ANALYTIC_SERIES_H

#include "analytic/wide.h"
#include "model/arena.h"

/* weights[i] belongs to first + i step. A failed allocation gives an empty series, which is safe
 * to go on with until the arena is checked. */
typedef struct {
    int first, step, count;
    ll_wide *weights;
} ll_series;

ll_series ll_new_series(ll_arena *arena, int first, int step, int count);

/* The part of the convolution that lies in lowest..highest. */
ll_series ll_convolve(ll_arena *arena, ll_series a, ll_series b, int lowest, int highest);

static inline ll_wide ll_series_at(const ll_series *series, int position)
{
    const int offset = position - series->first;
    if (offset < 0 || offset % series->step || offset / series->step >= series->count)
        return LL_WIDE_ZERO;
    return series->weights[offset / series->step];
}

#endif
