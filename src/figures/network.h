/* A network as a Graphviz file, with each link shaded by the share of its capacity in use. */
#ifndef LL_FIGURES_NETWORK_H
#define LL_FIGURES_NETWORK_H

#include "src/study/results.h"

/* Appends the file's text and a caption for it, for the point with the most blocking. Appends
 * nothing where the system has fewer than two links. */
ll_status ll_write_network(const ll_results *results, ll_buffer *graph, ll_buffer *caption,
                           ll_error *error);

#endif
