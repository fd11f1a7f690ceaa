/* The ranges and scales of a figure's axes. */
#ifndef LL_FIGURES_SCALE_H
#define LL_FIGURES_SCALE_H

#include "src/figures/plot.h"

typedef struct {
    double least, most;
    double step;      /* between tics, as a factor on a log axis; 0 leaves it to gnuplot */
    double first_tic; /* 0 for tics at the multiples of the step */
    bool is_log;
    bool hides_zeros; /* a log axis has no place for them */
} ll_range;

ll_range ll_x_range(const ll_plot *plot);
ll_range ll_y_range(const ll_plot *plot);

#endif
