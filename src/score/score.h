/* Approximations beside the truth: the built-in methods, and a user's own. */
#ifndef LL_SCORE_SCORE_H
#define LL_SCORE_SCORE_H

#include "src/score/entrant.h"
#include "src/truth/truth.h"

typedef struct {
    const ll_approximation *approximations;
    int count;
    bool adds_all_methods; /* those that apply to some point */
    double seconds;        /* for a command, at each point */
    ll_truth_plan truth;
    unsigned measures; /* a bit for each that the scenario must have */
} ll_score_plan;

typedef struct {
    const ll_scenario *scenario;
    ll_catalog catalog;
    ll_entrant *entrants;
    int entrant_count;
    bool is_answered;    /* by all of the user's approximations */
    bool has_two_states; /* by some method, at some point */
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

/* A bit for call congestion, and for whatever the user's approximations give. Every bit if that is
 * nothing. */
unsigned ll_usual_measures(const ll_score *score);

void ll_score_free(ll_score *score);

#endif
