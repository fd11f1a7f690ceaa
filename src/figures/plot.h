/* One figure's content, whatever draws it. A value that is not drawn is NaN. */
#ifndef LL_FIGURES_PLOT_H
#define LL_FIGURES_PLOT_H

#include "src/config/figures.h"
#include "src/study/results.h"

/* Up to this many places along x get a name each, or a marker of full size. */
enum { LL_MOST_NAMED = 30 };

/* In characters: the most that a legend of one column has room for. */
enum { LL_WIDE_LEGEND = 58 };

typedef struct {
    double x;
    double values[LL_ANSWERS];
    double low, high; /* the simulated value's interval */
    double bound;     /* in its place, where no losses were seen */
} ll_sample;

typedef struct {
    const char *label;
    ll_sample *samples; /* by rising x */
} ll_curve;

typedef struct {
    const char *stem;             /* of its files: ASCII letters, digits, '-' and '_' */
    const char *title, *subtitle; /* each may be empty, as may the note */
    const char *x_label, *y_label;
    const char *note;   /* what was left out */
    const char **names; /* of the samples, where x is no number; else NULL */
    bool is_by_subject; /* so no line joins the samples */
    ll_figure_kind kind;
    ll_scale scale;
    ll_curve curves[LL_MAX_SERIES];
    int curve_count, sample_count;
    bool has_exact_formula, has_approximate_formula;
    double confidence; /* NaN if the points differ in it */
} ll_plot;

typedef struct {
    ll_plot *plots;
    int count;
    long left_out; /* figures past the limit */
    ll_arena arena;
} ll_plots;

/* The scenario's figures, or else the usual ones. One with nothing to show is skipped. Free the
 * arena whatever the status. */
ll_status ll_choose_plots(const ll_results *results, ll_plots *plots, ll_error *error);

#endif
