/* The lines and markers of a figure, and their entries in its legend. */
#ifndef LL_FIGURES_MARKS_H
#define LL_FIGURES_MARKS_H

#include "src/figures/legend.h"
#include "src/figures/scale.h"

/* Appends the line styles, and the `plot` command up to the legend, whose entries it adds. */
void ll_write_marks(const ll_plot *plot, const ll_range *x, const ll_range *y, ll_buffer *script,
                    ll_legend *legend, ll_arena *arena);

#endif
