/* A figure of values that a command has worked out for each point of a scenario. */
#ifndef LL_FIGURES_CHART_H
#define LL_FIGURES_CHART_H

#include "src/config/figures.h"

/* The most formulas that one figure tells apart. */
enum { LL_MAX_FORMULAS = 8 };

/* What is known of one subject at one point. A value that is not known is NaN. */
typedef struct {
    double x;                         /* set by the figure */
    double simulated, low, high;      /* a filled marker, and a bar for its interval */
    double confidence;                /* of that interval */
    double bound;                     /* an arrow, in the marker's place, if no loss was seen */
    double exact;                     /* an open marker */
    double formulas[LL_MAX_FORMULAS]; /* a line each */
    bool is_approximate[LL_MAX_FORMULAS];
} ll_sample;

/* Every value is NaN. */
ll_sample ll_empty_sample(void);

/* What the legend calls the marks. NULL stands for the usual words. */
typedef struct {
    const char *simulated, *exact;
    const char *formulas[LL_MAX_FORMULAS]; /* the legend adds "(exact)" or "(approximate)" */
    bool omits_exactness;                  /* unless this is set */
    bool joins_markers;                    /* by lines, as in a figure of errors */
} ll_meanings;

/* With a sweep, x is its first axis, and each subject and value of the other axes is a series.
 * Without one, the subjects stand side by side. Too many series or points are thinned. */
typedef struct {
    const char *name;    /* any text; the files' name is made from it */
    const char *y_label; /* with its unit */
    const char *const *subjects;
    int subject_count; /* may be 0 with a sweep; the subject is then 0 */
    ll_scale scale;    /* automatic: logarithmic if the values span decades */
    ll_sample (*sample)(const void *context, int point, int subject);
    const void *context;
    ll_meanings meanings;
} ll_chart;

#endif
