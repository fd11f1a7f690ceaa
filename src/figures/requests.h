/* From one request to its figures: one for each subject, and for each value of a splitting axis. */
#ifndef LL_FIGURES_REQUESTS_H
#define LL_FIGURES_REQUESTS_H

#include "src/figures/samples.h"

/* The most figures that one request gives for its subjects. */
enum { LL_MOST_SUBJECTS = 12 };

/* Names every subject of the results that has the request's measure. */
void ll_list_subjects(const ll_results *results, ll_figure_request *request, ll_arena *arena);

/* Adds nothing for a figure without values, or once the plots' arena has failed. */
void ll_add_request(const ll_source *source, ll_figure_request request, ll_plots *plots);

#endif
