/* The lines, markers and legend of a figure: its `plot` command. */
#ifndef LL_FIGURES_MARKS_H
#define LL_FIGURES_MARKS_H

#include "src/figures/scale.h"

typedef struct {
    int rows;
    int longest; /* of its texts, in characters */
} ll_legend;

/* Appends the line styles and the command. */
ll_legend ll_write_marks(const ll_plot *plot, const ll_range *x, const ll_range *y,
                         ll_buffer *script);

#endif
