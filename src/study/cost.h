/* What a simulation will cost, roughly. It plans a run, and never enters its results. */
#ifndef LL_STUDY_COST_H
#define LL_STUDY_COST_H

#include "src/config/scenario.h"
#include "src/study/observer.h"

/* Of first rounds alone, since nobody knows yet what a precision will add. */
typedef struct {
    double replications;
    double calls, seconds; /* of one core, with the warm-ups */
    double warmup_calls, warmup_seconds;
} ll_cost;

/* The warm-up that these settings give a system, in time units. */
double ll_warmup_of(const ll_system *system, const ll_settings *settings);

/* Adds a point's cost. Its engine must accept it. */
void ll_add_cost(ll_cost *cost, const ll_system *system, const ll_settings *settings,
                 double warmup);

/* Whether it takes over a year, on this many workers. */
bool ll_is_endless(const ll_cost *cost, int workers);

/* Whether its warm-ups alone do, so that fewer calls would not help. */
bool ll_is_warmup_endless(const ll_cost *cost, int workers);

/* How long it takes on this many workers, as "12 min" or "30 years". */
ll_message ll_say_duration(const ll_cost *cost, int workers);

/* Warns of a run that will spend most of a long time warming up. */
void ll_announce_warmup(const ll_cost *cost, const ll_observer *observer);

#endif
