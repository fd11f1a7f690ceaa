/* From values to the curves of one figure. */
#ifndef LL_FIGURES_CURVES_H
#define LL_FIGURES_CURVES_H

#include "src/figures/samples.h"

/* Needs a request that names its subjects, if it is of rows, and splits no axis. Gives the plot
 * all but its stem and title. False if there is nothing to draw, or no memory in the arena. */
bool ll_fill_plot(const ll_source *source, const ll_figure_request *request, ll_plot *plot,
                  ll_arena *arena);

#endif
