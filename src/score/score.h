/* Approximations beside the truth: the built-in methods, and a user's files and commands. */
#ifndef LL_SCORE_SCORE_H
#define LL_SCORE_SCORE_H

#include "src/score/catalog.h"
#include "src/truth/truth.h"

/* Exactly one of the three is set. */
typedef struct {
    const ll_method *method;
    const char *file, *command;
} ll_approximation;

typedef struct {
    const ll_approximation *approximations;
    int count;
    bool adds_all_methods; /* those that apply to some point */
    double seconds;        /* for a command, at each point */
    ll_truth_plan truth;
    unsigned measures; /* a bit for each that the scenario must have */
} ll_score_plan;

typedef struct {
    ll_approximation source;
    const char *name;  /* unique */
    double *values;    /* for each of the catalog's rows; NaN where it gives none */
    int exact_points;  /* at which a method is no approximation */
    bool has_failed;   /* a method did not converge somewhere */
    ll_message remark; /* empty, or why a method leaves a point out, or its caveat */
} ll_entrant;

typedef struct {
    const ll_scenario *scenario;
    ll_catalog catalog;
    ll_entrant *entrants;
    int entrant_count;
    ll_truth truth;
    ll_arena arena;
} ll_score;

/* Checks the users' rows before any slow work. If they have errors, the status is LL_BAD_INPUT and
 * they are in the diagnostics. Free the score whatever the status. */
ll_status ll_score_run(const ll_score_plan *plan, const ll_scenario *scenario, ll_score *score,
                       ll_diagnostics *diagnostics, ll_error *error);

static inline double ll_entrant_value(const ll_score *score, const ll_entrant *entrant, int point,
                                      int row)
{
    return entrant->values[score->catalog.pages[point].first + row];
}

void ll_score_free(ll_score *score);

#endif
