/* What a study found. Reports read nothing else. A value that was not computed is NaN. */
#ifndef LL_STUDY_RESULTS_H
#define LL_STUDY_RESULTS_H

#include "analytic/exact/exact.h"
#include "src/study/advice.h"
#include "src/study/methods.h"

/* What a reader must know about a simulated value. */
typedef enum {
    LL_REMARK_NONE,
    LL_REMARK_ONE_REPLICATION,
    LL_REMARK_NO_TRAFFIC,
    LL_REMARK_NOTHING_SEEN,
    LL_REMARK_TOO_WIDE,
    LL_REMARK_CANNOT_BLOCK,
    LL_REMARK_NO_LOSSES,
    LL_REMARK_FEW_LOSSES,
    LL_REMARK_FEW_ADMITTED,
    LL_REMARK_RARE_MODE,
    LL_REMARK_FEW_CALLS,
    LL_REMARK_RARE_CLASS,
    LL_REMARK_RARELY_COMPRESSED,
    LL_REMARK_RARELY_FREE,
    LL_REMARK_RARE_ROUTE,
    LL_REMARK_NEVER_GIVES_UP,
    LL_REMARK_FEW_PATHS,
    LL_REMARK_POOR_SETUP,
    LL_REMARKS
} ll_remark;

typedef struct {
    ll_row row; /* with its own copies of the names */
    double simulated, ci_low, ci_high;
    double analytic, exact; /* `analytic` is the first formula's */
    /* With a baseline: this value less the baseline's, and an interval for that difference. All
     * are 0 at the baseline itself, and NaN where the baseline lacks the row. */
    double change, change_low, change_high;
    ll_remark remark;
    bool fell_short; /* of the precision that was asked for */
} ll_result_row;

/* One formula's answer at one point. */
typedef struct {
    const ll_method *method; /* NULL without an answer */
    bool is_exact;           /* for this system */
    const char *note;        /* its caveat, or why there is no answer; may be empty */
    double *values;          /* one for each row, or NULL; read them by ll_formula_value() */
    double *occupancy;       /* kept with `keeps_details` alone; may be NULL */
} ll_formula_result;

typedef struct {
    ll_result_row *rows; /* as the point's system lists them; points may differ */
    int row_count;

    /* As run: a precision changes the replications and the calls, and `auto` becomes an engine. */
    ll_settings settings;
    double warmup; /* as run, in time units */
    bool is_engine_automatic;
    bool is_short_run, is_short_warmup, is_clockwork;
    bool is_piling_up;   /* callers who never give up were not all carried */
    bool has_two_states; /* a formula found that an empty and a full network settle differently */
    ll_ways ways;        /* that accept this point and would help some of its rows */
    const char **advised_notes; /* which name them; read them by ll_row_notes() */

    ll_formula_result *formulas; /* in the order that was asked for */
    int formula_count;           /* the same at every point */
    /* These three and `analytic_occupancy` repeat formulas[0]. */
    const ll_method *method; /* NULL without a formula */
    bool is_exact;           /* whether the formula is, for this system */
    const char *method_note; /* its caveat, or why there is none; may be empty */
    ll_exact_report chain;   /* states is 0 unless the exact chain was solved */
    const char *chain_note;  /* its caveat, or why there is none; may be empty */

    /* Kept with `keeps_details` alone; the replications for a baseline too. */
    double *amounts, *bases; /* [replication * row_count + row], as in ll_tally */
    int occupancy_size;      /* 0 for a network, or past LL_MAX_KEPT_VALUES */
    double *simulated_occupancy, *analytic_occupancy, *exact_occupancy; /* each may be NULL */

    ll_arena arena;
} ll_point_result;

/* The points that the others are compared with: those at one place of one axis. */
typedef struct {
    const ll_axis *axis; /* NULL for no comparison */
    int place;
} ll_baseline;

typedef struct {
    const ll_scenario *scenario; /* which must outlive the results */
    ll_point_result *points;
    int point_count;
    bool is_simulated, has_exact; /* what was asked for */
    ll_method_list methods;       /* likewise */
    int formula_count;            /* of each point: the methods, or 1 for its default */
    ll_baseline baseline;
    /* Empty, or the first formula or chain that did not converge. Its values are NaN. */
    ll_error failure;
    ll_arena arena;
} ll_results;

static inline bool ll_is_congestion(ll_measure measure)
{
    return measure == LL_CALL_CONGESTION || measure == LL_TIME_CONGESTION;
}

/* From the simulated value to the farther end of its interval. */
double ll_half_width(const ll_result_row *row);

/* The papers' RAE, |value - truth| / truth. NaN if either is missing or the truth is 0. */
double ll_relative_error(double value, double truth);

/* What a formula is judged by: the simulated value, or without a simulation the exact one. */
double ll_reference_value(const ll_results *results, const ll_result_row *row);

/* The mean RAE of a measure against the reference, over `count` points from `first`. */
double ll_mrae(const ll_results *results, int first, int count, ll_measure measure);

bool ll_formula_is_outside(const ll_result_row *row);

/* The same for any of the formulas. The row must be one of the point's own, not a copy. */
double ll_formula_value(const ll_point_result *point, const ll_result_row *row, int formula);
double ll_formula_mrae(const ll_results *results, int formula, int first, int count,
                       ll_measure measure);
bool ll_is_outside_interval(const ll_result_row *row, double value);

/* The point that this one is compared with, which differs from it on the baseline's axis alone. */
static inline int ll_baseline_of(ll_baseline baseline, int point)
{
    return point + (baseline.place - ll_axis_place(baseline.axis, point)) * baseline.axis->stride;
}

/* Whether the change's interval leaves out 0. */
static inline bool ll_is_beyond_noise(const ll_result_row *row)
{
    return row->change_low > 0 || row->change_high < 0;
}

enum { LL_MOST_NOTES = 10 + LL_MOST_METHODS };

/* The notes on a row, which live as long as the results. Returns how many there are. */
int ll_row_notes(const ll_point_result *point, const ll_result_row *row,
                 const char *notes[LL_MOST_NOTES]);

/* That gives the first formula's note, and this any formula's, or none. */
enum { LL_NO_FORMULA = -1 };
int ll_formula_row_notes(const ll_point_result *point, const ll_result_row *row, int formula,
                         const char *notes[LL_MOST_NOTES]);

/* Appends them as one text, after "approximate" where the formula is. */
void ll_write_formula_note(const ll_point_result *point, const ll_result_row *row, int formula,
                           ll_buffer *text);

void ll_results_free(ll_results *results);

#endif
