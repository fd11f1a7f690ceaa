/* The stations of a queueing-loss network with a product form. */
#ifndef LL_ANALYTIC_NETWORK_STATIONS_H
#define LL_ANALYTIC_NETWORK_STATIONS_H

#include "analytic/common.h"
#include "analytic/series.h"

typedef struct {
    double open_load;     /* erlangs, of all open chains */
    int closed_customers; /* the populations of the closed chains that visit it */
    bool slows;           /* there can be more customers than servers */
    double open_slowdown; /* response time over holding time, for open chains */
} ll_queue;

typedef struct {
    const ll_system *system;
    ll_queue *queues;    /* one for each station */
    double *throughputs; /* of each chain, per visit to its first step or entry */
    double *slowdowns;   /* of each step of a closed chain */
} ll_queueing;

/* Complete for open chains at stations that no closed chain visits. Elsewhere, slowdowns start
 * at 1. LL_NOT_APPLICABLE if a station is unstable. */
ll_status ll_list_queues(const ll_system *system, ll_queueing *queueing, ll_arena *arena,
                         ll_error *error);

/* The weight of 0..last closed customers at a station, with its open customers summed out. */
ll_series ll_station_weights(const ll_queueing *queueing, int station, int last, ll_arena *arena);

/* The rows of stations and their steps. False when out of memory. */
bool ll_write_stations(const ll_queueing *queueing, ll_solution *solution, ll_arena *arena);

#endif
