/* The `figures` list of a scenario: what to draw in place of the usual figures. */
#ifndef LL_CONFIG_FIGURES_H
#define LL_CONFIG_FIGURES_H

#include "src/config/resolve.h"

enum { LL_MAX_FIGURES = 100, LL_MAX_SERIES = 8 };

typedef enum { LL_FIGURE_OF_ROWS, LL_FIGURE_OF_MRAE, LL_FIGURE_OF_OCCUPANCY } ll_figure_kind;
typedef enum { LL_SCALE_AUTO, LL_SCALE_LINEAR, LL_SCALE_LOG } ll_scale;
typedef enum { LL_SIMULATED, LL_ANALYTIC, LL_EXACT, LL_ANSWERS } ll_answer;

/* In place of a sweep axis along x: the subjects, or the occupancy. */
enum { LL_NO_AXIS = -1 };

/* What a figure takes from a sweep axis. {0} is a series for each value. */
typedef struct {
    bool splits;         /* a figure for each value instead */
    const int *places;   /* the chosen values, or NULL for all */
    int place_count;     /* of those */
    const char **labels; /* one for each chosen value, or NULL */
} ll_axis_choice;

static inline int ll_chosen_count(const ll_axis_choice *choice, const ll_axis *axis)
{
    return choice->places ? choice->place_count : axis->count;
}

static inline int ll_chosen_place(const ll_axis_choice *choice, int i)
{
    return choice->places ? choice->places[i] : i;
}

/* The ends that the user gave one of a figure's axes. {0} leaves both automatic. */
typedef struct {
    bool has_least, has_most;
    double least, most;
} ll_axis_ends;

static inline bool ll_is_within(const ll_axis_ends *ends, double value)
{
    return !(ends->has_least && value < ends->least) && !(ends->has_most && value > ends->most);
}

typedef struct ll_figure_request {
    const char *name, *title, *x_label, *y_label; /* NULL for the usual ones */
    const char *note;                             /* to stand under the legend, or NULL */
    ll_figure_kind kind;
    ll_measure measure;
    int mode;               /* or route */
    bool is_change;         /* the rows' differences from the baseline, in place of their values */
    const ll_row *subjects; /* drawn together; with none, every subject that has the measure */
    int subject_count;
    int x; /* a sweep axis, or LL_NO_AXIS */
    ll_axis_choice axes[LL_MAX_AXES];
    ll_scale scale;
    ll_axis_ends x_ends, y_ends;
    bool hides[LL_ANSWERS];
} ll_figure_request;

/* Beside classes, a group's call congestion is its overall one. */
static inline ll_measure ll_measure_for(ll_subject of, ll_measure measure)
{
    return of == LL_OF_GROUP && measure == LL_CALL_CONGESTION ? LL_OVERALL_CALL_CONGESTION
                                                              : measure;
}

/* Whether this row stands for a subject that has the measure, at this point or at another. Each
 * such subject has one row that does. */
bool ll_stands_for_measure(const ll_row *row, ll_measure measure, int mode);

/* Fills in the scenario's figures, once its points are known to be valid. A figure that needs an
 * axis which --set holds still is left out. */
void ll_read_figures(ll_scenario *scenario, ll_diagnostics *diagnostics);

#endif
