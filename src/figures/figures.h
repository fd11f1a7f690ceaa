/* Figures in a folder, drawn by gnuplot and Graphviz. */
#ifndef LL_FIGURES_FIGURES_H
#define LL_FIGURES_FIGURES_H

#include "src/figures/folder.h"
#include "src/figures/images.h"
#include "src/figures/plot.h"
#include "src/text/buffer.h"

/* Starts as {0}. Its owner fills the first three members, and frees it whatever happens. */
typedef struct {
    ll_plots plots;
    ll_buffer network, network_caption; /* empty for no drawing of a network */

    const char *network_stem;        /* of its files */
    bool is_drawn, is_network_drawn; /* else there are no images, only the files to draw them by */
    ll_error failure;                /* empty, or why a gnuplot that is installed drew nothing */
} ll_figures;

/* Writes each figure's script, data and images, and removes those that the same owner drew before.
 * `formats` has a bit for each format besides SVG, which is always drawn. */
ll_status ll_draw_figures(ll_figures *figures, const ll_figure_folder *folder, unsigned formats,
                          ll_error *error);

/* Removes those of an earlier `run` or `solve`, unless the user changed them. */
ll_status ll_remove_figures(const char *folder, ll_error *error);

void ll_figures_free(ll_figures *figures);

#endif
