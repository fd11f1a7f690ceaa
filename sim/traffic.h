/* Rough sizes of a system's traffic. They plan a run, and never enter its results. */
#ifndef LL_SIM_TRAFFIC_H
#define LL_SIM_TRAFFIC_H

#include "model/limits.h"
#include "model/system.h"

/* The long-run rate of the arrivals that `calls` counts; 0 only if there is no traffic. */
double ll_arrival_rate(const ll_system *system);

/* The arrivals that do not depend on the state: batches, and the steady part of Pascal traffic.
 * Unlike the rest of this file it is exact. 0 with finite sources. */
static inline double ll_poisson_rate(const ll_class *class)
{
    if (class->sources != LL_POISSON)
        return 0;
    return class->rate / ll_mean_batch(class) / (class->peakedness > 1 ? class->peakedness : 1);
}

/* The variance over the mean of a Poisson, batched or Pascal class's calls on an endless link. */
double ll_peakedness(const ll_class *class);

/* The largest mean batch of any class with traffic, and at least 1. */
double ll_largest_mean_batch(const ll_system *system);

/* How many calls a class would have in progress on endless links, and alone on its own. */
double ll_calls_unblocked(const ll_class *class);
double ll_calls_carried(const ll_system *system, const ll_class *class);

/* What the classes ask of each link, and how much of that comes from those who seldom give up. Each
 * spreads its traffic evenly over its routes. */
typedef struct {
    float units[LL_MAX_LINKS], redialled[LL_MAX_LINKS];
} ll_demand;

void ll_find_demand(const ll_system *system, ll_demand *demand);

/* Demand over room, on the links of a class that redials. `by_redials` counts its own demand and
 * that of callers who seldom give up. `by_all` counts every class's. */
typedef struct {
    double by_redials, by_all;
} ll_pressure;

ll_pressure ll_pressure_on(const ll_system *system, const ll_class *class, const ll_demand *demand);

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
