/* A trial that is evaluated by a study: a simulation, or a large exact chain. */
#ifndef LL_SIZE_STUDIED_H
#define LL_SIZE_STUDIED_H

#include "src/size/trial.h"

/* Time congestion stands in for the blocking of a caller without traffic. It is too low for
 * batches, so this refuses such a caller if it has a target. */
ll_status ll_check_stand_in(const ll_system *system, const ll_caller *caller, ll_error *error);

/* Applies the trial's settings to its scenario as --set would, so that `losslab run` can repeat
 * the values, and fills the last evaluation. */
ll_status ll_study_trial(ll_trial *trial, ll_error *error);

/* Whether the scenario says how long to simulate. If not, a close call is simulated for longer. */
bool ll_has_fixed_effort(const ll_scenario *scenario);

/* Whether a brief simulation is allowed, and would save time. */
bool ll_can_be_brief(const ll_trial *trial);

/* How many times the usual length the first simulation has. Where pilots take most of the time, one
 * long run costs less than several that grow. */
double ll_first_stretch(const ll_trial *trial);

#endif
