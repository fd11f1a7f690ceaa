/* Rough sizes of a system's traffic. They plan a run, and never enter its results. */
#ifndef LL_SIM_TRAFFIC_H
#define LL_SIM_TRAFFIC_H

#include "model/limits.h"
#include "model/system.h"

/* The long-run rate of the arrivals that `calls` counts; 0 only if there is no traffic. */
double ll_arrival_rate(const ll_system *system);

/* How many calls a class would have in progress on endless links, and alone on its own. */
double ll_calls_unblocked(const ll_class *class);
double ll_calls_carried(const ll_system *system, const ll_class *class);

/* The calls and customers in the system. */
double ll_calls_in_progress(const ll_system *system);

/* The erlangs that open chains bring to each station. */
void ll_open_station_loads(const ll_system *system, double load[LL_MAX_STATIONS]);

/* The time that a pass through a chain takes if nobody waits. */
double ll_pass_time(const ll_system *system, const ll_customer_chain *chain, bool with_loss_steps);

static inline bool ll_may_queue(const ll_system *system, const ll_step *step)
{
    return step->station != LL_LOSS_STEP && system->stations[step->station].kind != LL_DELAY;
}

#endif
