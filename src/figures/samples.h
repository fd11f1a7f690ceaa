/* What a figure shows of one point's results. */
#ifndef LL_FIGURES_SAMPLES_H
#define LL_FIGURES_SAMPLES_H

#include "src/figures/plot.h"

/* Of the subject's row for the request's measure, if the point has one. */
ll_sample ll_row_sample(const ll_point_result *point, const ll_row *subject,
                        const ll_figure_request *request);

/* In percent: against the simulation, and against the exact chain. */
ll_sample ll_mrae_sample(const ll_results *results, int point, ll_measure measure);

/* The mean probability of `count` occupancies from `first`. */
ll_sample ll_occupancy_sample(const ll_point_result *point, int first, int count);

/* Widens [first, last] to every occupancy with at least this share of the peak's probability. */
void ll_widen_to_occupied(const ll_point_result *point, double share, int *first, int *last);

/* NaN if the sample is empty. */
double ll_highest_value(const ll_sample *sample);

#endif
