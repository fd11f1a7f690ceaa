/* What a figure shows of one point. */
#ifndef LL_FIGURES_SAMPLES_H
#define LL_FIGURES_SAMPLES_H

#include "src/figures/plot.h"
#include "src/study/results.h"

/* Where a figure's values come from: a study's results, or else a chart. */
typedef struct {
    const ll_scenario *scenario;
    const ll_results *results;
    const ll_chart *chart;
} ll_source;

/* Of the request's measure, or its change or its MRAE. The subject is NULL if there is none. */
ll_sample ll_sample_at(const ll_source *source, const ll_figure_request *request, int point,
                       const ll_row *subject);

ll_meanings ll_meanings_of(const ll_source *source, const ll_figure_request *request,
                           ll_arena *arena);

/* The mean probability of `count` occupancies from `first`. */
ll_sample ll_occupancy_sample(const ll_point_result *point, int first, int count);

/* Widens [first, last] to every occupancy with at least this share of the peak's probability. */
void ll_widen_to_occupied(const ll_point_result *point, double share, int *first, int *last);

/* NaN if the sample is empty. */
double ll_highest_value(const ll_sample *sample);

#endif
