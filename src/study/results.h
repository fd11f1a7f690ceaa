/* What a study found. Reports read nothing else. A value that was not computed is NaN. */
#ifndef LL_STUDY_RESULTS_H
#define LL_STUDY_RESULTS_H

#include "analytic/exact/exact.h"
#include "src/config/scenario.h"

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
    LL_REMARKS
} ll_remark;

typedef struct {
    ll_row row; /* with its own copies of the names */
    double simulated, ci_low, ci_high;
    double analytic, exact;
    ll_remark remark;
    bool fell_short; /* of the precision that was asked for */
} ll_result_row;

typedef struct {
    ll_result_row *rows; /* as the point's system lists them; points may differ */
    int row_count;

    ll_settings settings; /* as run: a precision changes the replications and the calls */
    double warmup;        /* as run, in time units */
    bool is_short_run, is_short_warmup, is_clockwork;

    const ll_method *method; /* NULL without a formula */
    bool is_exact;           /* whether the formula is, for this system */
    const char *method_note; /* its caveat, or why there is none; may be empty */
    ll_exact_report chain;   /* states is 0 unless the exact chain was solved */
    const char *chain_note;  /* its caveat, or why there is none; may be empty */

    /* Kept with `keeps_details` alone. */
    double *amounts, *bases; /* [replication * row_count + row], as in ll_tally */
    int occupancy_size;      /* 0 for a network, or past LL_MAX_KEPT_VALUES */
    double *simulated_occupancy, *analytic_occupancy, *exact_occupancy; /* each may be NULL */

    ll_arena arena;
} ll_point_result;

typedef struct {
    const ll_scenario *scenario; /* which must outlive the results */
    ll_point_result *points;
    int point_count;
    bool is_simulated, has_exact; /* what was asked for */
    /* Empty, or the first formula or chain that did not converge. Its values are NaN. */
    ll_error failure;
} ll_results;

static inline bool ll_is_congestion(ll_measure measure)
{
    return measure == LL_CALL_CONGESTION || measure == LL_TIME_CONGESTION;
}

/* The papers' RAE, |value - truth| / truth. NaN if either is missing or the truth is 0. */
double ll_relative_error(double value, double truth);

/* What a formula is judged by: the simulated value, or without a simulation the exact one. */
double ll_reference_value(const ll_results *results, const ll_result_row *row);

/* The mean RAE of a measure against the reference, over `count` points from `first`. */
double ll_mrae(const ll_results *results, int first, int count, ll_measure measure);

bool ll_formula_is_outside(const ll_result_row *row);

enum { LL_MOST_NOTES = 8 };

/* The notes on a row, which live as long as the results. Returns how many there are. */
int ll_row_notes(const ll_point_result *point, const ll_result_row *row,
                 const char *notes[LL_MOST_NOTES]);

/* Appends them as one text, after "approximate" where the formula is. */
void ll_write_note(const ll_point_result *point, const ll_result_row *row, ll_buffer *text);

void ll_results_free(ll_results *results);

#endif
