/* Looks for the scenarios in which an approximation is worst. */
#ifndef LL_SCORE_SEARCH_H
#define LL_SCORE_SEARCH_H

#include "src/score/ranges.h"
#include "src/score/score.h"

enum { LL_MAX_TRIALS = 20000 };

typedef struct {
    ll_approximation approximation; /* no file; {0} for the default formula */
    double seconds;
    ll_truth_plan truth;
    ll_measure measure;
    double floor; /* rows with a smaller truth do not count */
    const ll_range *ranges;
    int range_count, trials, keep;
} ll_search_plan;

/* A trial, and its worst row. */
typedef struct {
    int point;      /* of the scenario's own sweep */
    double *values; /* one for each range */
    double error;   /* what remains of the relative error beyond the truth's interval; or NaN */
    double value;
    ll_result_row truth;
    bool is_simulated;
    const char *method;
    const char *text; /* of a scenario file; for those that are kept */
} ll_finding;

typedef struct {
    const ll_search_plan *plan;
    const ll_scenario *scenario;
    uint64_t seed;
    ll_finding *findings; /* the kept ones first, from the worst down */
    int trials, kept;
    int invalid, unanswered, unscored; /* the trials without an error, by cause */
    ll_error first_invalid, first_unanswered;
    ll_message failed_trial; /* which one stopped the search, if one did */
    ll_arena arena;
} ll_search;

/* As ll_score_run() does, this leaves the errors in a command's rows in the diagnostics. Free the
 * search whatever the status. */
ll_status ll_search_run(const ll_search_plan *plan, const ll_scenario *scenario, ll_search *search,
                        ll_diagnostics *diagnostics, ll_error *error);

void ll_search_free(ll_search *search);

#endif
