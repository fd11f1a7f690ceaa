/* One figure's content, whatever draws it. */
#ifndef LL_FIGURES_PLOT_H
#define LL_FIGURES_PLOT_H

#include "src/figures/chart.h"

/* Up to this many places along x get a name each, or a marker of full size. */
enum { LL_MOST_NAMED = 30 };

typedef struct {
    const char *label;      /* as short as the legend needs it */
    const char *full_label; /* with nothing left out */
    ll_sample *samples;     /* by rising x */
} ll_curve;

typedef struct {
    const char *stem;             /* of its files: ASCII letters, digits, '-' and '_' */
    const char *title, *subtitle; /* each may be empty, as may the note */
    const char *x_label, *y_label;
    const char *note;   /* what was left out */
    const char **names; /* of the samples, where x is no number; else NULL */
    bool is_by_subject; /* so no line joins the samples */
    bool shows_zero;    /* on a linear y axis, however far away the values are */
    ll_scale scale;
    ll_axis_ends x_ends, y_ends;
    ll_curve curves[LL_MAX_SERIES];
    int curve_count, sample_count;
    int formula_count; /* the samples have no value for a later formula */
    ll_meanings meanings;
} ll_plot;

/* Starts as {0}. Its owner frees the arena. */
typedef struct {
    ll_plot *plots;
    int count;
    long left_out; /* figures past the limit */
    ll_arena arena;
} ll_plots;

#endif
