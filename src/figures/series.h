/* Which series a figure has, and what its legend calls them. */
#ifndef LL_FIGURES_SERIES_H
#define LL_FIGURES_SERIES_H

#include "src/figures/plot.h"

/* The i-th of `kept` places spread evenly over `count`, with the first and the last. */
static inline int ll_spread(int i, int kept, int count)
{
    return kept < 2 ? 0 : (int)((int64_t)i * (count - 1) / (kept - 1));
}

typedef struct {
    int points[LL_MAX_SERIES];             /* of each series, at the x axis's first value */
    const ll_row *subjects[LL_MAX_SERIES]; /* NULL where the figure has none, or has them along x */
    double wanted;                         /* the series that there would be with no limit */
} ll_series;

/* Sets the plot's count of curves and their labels. What all of them share is its subtitle. */
ll_series ll_choose_series(const ll_sweep *sweep, const ll_figure_request *request, ll_plot *plot,
                           ll_arena *arena);

#endif
