/* A trial's blocking, by its judge. */
#ifndef LL_SIZE_EVALUATE_H
#define LL_SIZE_EVALUATE_H

#include "src/size/forecast.h"
#include "src/size/verdicts.h"

/* A trial that costs more steps than this is worth avoiding. */
#define LL_DEAR_STEPS 2e5

/* Whether a formula judges a link with the papers' mechanics alone. */
static inline bool ll_is_plain_formula(const ll_trial *trial)
{
    return trial->judge == LL_JUDGE_FORMULA &&
           ll_has_only(&trial->system, LL_POISSON_LINK_FEATURES | LL_FINITE_SOURCES);
}

/* Evaluates the system as it stands. */
ll_status ll_trial_solve(ll_trial *trial, ll_error *error);

/* Gives the same verdict, sooner where work can be shared between capacities or reservations. */
ll_status ll_trial_probe(ll_trial *trial, ll_error *error);
bool ll_has_shortcut(const ll_trial *trial);

/* Fills the trial's forecast. */
ll_status ll_trial_forecast(ll_trial *trial, ll_error *error);

#endif
