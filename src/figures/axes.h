/* The commands that set a figure's axes. */
#ifndef LL_FIGURES_AXES_H
#define LL_FIGURES_AXES_H

#include "src/figures/scale.h"
#include "src/text/buffer.h"

/* `axis` is 'x' or 'y'. */
void ll_write_range(ll_buffer *script, char axis, const ll_range *range);

/* Labels the x axis with the plot's names. Returns the height that they take, in pixels. */
double ll_write_names(const ll_plot *plot, double frame_width, ll_buffer *script, ll_arena *arena);

#endif
