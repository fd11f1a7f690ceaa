/* How a trial would be evaluated, and what that would cost. */
#ifndef LL_SIZE_FORECAST_H
#define LL_SIZE_FORECAST_H

#include "src/size/trial.h"

/* One link whose formula is a single pass over the occupancy. */
enum {
    LL_POISSON_LINK_FEATURES = (LL_CLASSIC_LINK_FEATURES & ~LL_FINITE_SOURCES) | LL_GENERAL_TIMES
};

/* Fills the trial's forecast. `system` is the trial's, with its rows. Where there is no default
 * formula, the truth becomes the judge for good. */
ll_status ll_make_forecast(ll_trial *trial, const ll_system *system, ll_error *error);

/* Says that about this many evaluations like the forecast one will follow. */
void ll_trial_expect(ll_trial *trial, double count);

#endif
