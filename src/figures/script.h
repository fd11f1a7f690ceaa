/* A figure as a gnuplot script, STEM.gp, and the data that it reads, STEM.dat. */
#ifndef LL_FIGURES_SCRIPT_H
#define LL_FIGURES_SCRIPT_H

#include "src/figures/plot.h"
#include "src/text/buffer.h"

void ll_write_plot_data(const ll_plot *plot, ll_buffer *data);

/* `formats` has a bit for each ll_image_format. */
void ll_write_plot_script(const ll_plot *plot, unsigned formats, ll_buffer *script);

#endif
