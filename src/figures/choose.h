/* Which figures a study gets, and the names of their files. A figure with nothing to show is
 * skipped. Free the plots' arena whatever the status. */
#ifndef LL_FIGURES_CHOOSE_H
#define LL_FIGURES_CHOOSE_H

#include "src/figures/plot.h"
#include "src/study/results.h"

/* The scenario's figures, or else the usual ones. */
ll_status ll_choose_plots(const ll_results *results, ll_plots *plots, ll_error *error);

/* A figure for each chart, in files whose names start with the prefix. */
ll_status ll_plot_charts(const ll_scenario *scenario, const char *prefix, const ll_chart *charts,
                         int count, ll_plots *plots, ll_error *error);

#endif
