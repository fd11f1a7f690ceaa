/* Why a study does not start, and what would work instead. An option holds for a whole sweep, so
 * these ask at every point before they advise one. */
#ifndef LL_STUDY_REFUSALS_H
#define LL_STUDY_REFUSALS_H

#include "src/study/advice.h"
#include "src/study/cost.h"
#include "src/study/request.h"

/* Refuses a `carried_load`, and points to the command that turns it into a load. */
ll_status ll_check_traffic_is_known(const ll_system *system, ll_error *error);

/* For a method that applies at no point. */
ll_status ll_refuse_method(const ll_study *study, const ll_scenario *scenario,
                           const ll_method *method, ll_error *error);

/* For a simulation of over a year. `finishing` are the engines that would take less. */
ll_status ll_refuse_endless(const ll_study *study, const ll_scenario *scenario, const ll_cost *cost,
                            int workers, ll_ways finishing, ll_error *error);

/* Each adds its advice to a refusal: by an engine, by the exact chain, or by the default formula of
 * this system. */
void ll_advise_other_engines(const ll_study *study, const ll_scenario *scenario, ll_error *error);
void ll_advise_without_chain(const ll_study *study, const ll_scenario *scenario, ll_error *error);
void ll_advise_without_formula(const ll_study *study, const ll_scenario *scenario,
                               const ll_system *system, ll_error *error);

/* What `solve` can advise in place of a formula: LL_BY_CHAIN, LL_BY_RUN, both or neither. */
ll_ways ll_other_answers(const ll_study *study, const ll_scenario *scenario);

#endif
