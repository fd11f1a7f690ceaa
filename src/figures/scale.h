/* The ranges, scales and tics of a figure's axes. */
#ifndef LL_FIGURES_SCALE_H
#define LL_FIGURES_SCALE_H

#include "src/figures/plot.h"

enum { LL_MOST_LISTED_TICS = 12 };

typedef struct {
    double least, most;
    double step;      /* between tics, as a factor on a log axis; 0 for names or listed tics */
    double first_tic; /* 0 for tics at the multiples of the step */
    double listed_tics[LL_MOST_LISTED_TICS]; /* of a log axis too short for powers of ten */
    int listed_count;
    int digits;         /* that tell the tics' labels apart */
    double label_width; /* of the widest of them, in pixels */
    bool is_log;
    bool hides_zeros;   /* a log axis has no place for them */
    bool has_negatives; /* so a line marks 0 */
} ll_range;

/* With tics whose labels have room along a frame this many pixels wide. */
ll_range ll_x_range(const ll_plot *plot, double frame_width);
ll_range ll_y_range(const ll_plot *plot);

#endif
