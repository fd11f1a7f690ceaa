/* How long a system takes to forget its empty start. */
#ifndef LL_SIM_WARMUP_H
#define LL_SIM_WARMUP_H

#include "model/limits.h"
#include "model/system.h"

/* In time units. */
double ll_automatic_warmup(const ll_system *system);

/* A rough long-run rate of the arrivals that `calls` counts; 0 only if there is no traffic. */
double ll_arrival_rate(const ll_system *system);

/* About how many calls a class would have in progress if it were alone. */
double ll_calls_carried(const ll_system *system, const ll_class *class);

/* A rough number of the calls and customers in the system. */
double ll_calls_in_progress(const ll_system *system);

/* The erlangs that open chains bring to each station. */
void ll_open_station_loads(const ll_system *system, double load[LL_MAX_STATIONS]);

#endif
