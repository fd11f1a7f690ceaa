/* From results to the curves of one figure. */
#ifndef LL_FIGURES_CURVES_H
#define LL_FIGURES_CURVES_H

#include "src/figures/plot.h"

/* The i-th of `kept` places spread evenly over `count`, with the first and the last. */
static inline int ll_spread(int i, int kept, int count)
{
    return kept < 2 ? 0 : (int)((int64_t)i * (count - 1) / (kept - 1));
}

static inline int ll_chosen_count(const ll_axis_choice *choice, const ll_axis *axis)
{
    return choice->places ? choice->place_count : axis->count;
}

/* Needs a request that names its subjects, if it is of rows, and splits no axis. Gives the plot
 * all but its stem and title. False if there is nothing to draw, or no memory in the arena. */
bool ll_fill_plot(const ll_results *results, const ll_figure_request *request, ll_plot *plot,
                  ll_arena *arena);

#endif
