/* A network's routes, the units in use on its links, and a call's choice among its routes. */
#ifndef LL_SIM_EVENTS_ROUTES_H
#define LL_SIM_EVENTS_ROUTES_H

#include "sim/events/run.h"
#include "sim/events/spectrum.h"

typedef struct {
    ll_run *run;
    const ll_link *links;
    ll_route *of_activity; /* copies that lie close together; no hops where it holds no link */
    int *occupancy;        /* by link */
    ll_slots slots;        /* {0} without a spectrum */
    int *untried;          /* a call's routes, during a random choice */
} ll_routes;

/* Failure shows in the run's arena. */
void ll_routes_start(ll_routes *routes, ll_run *run);

/* The route, and any slots, that a call of this class would get. */
ll_place ll_choose_route(const ll_routes *routes, int class_index);

/* After a rebase: the links' utilization. */
void ll_routes_report(const ll_routes *routes, ll_tally *tally);

#endif
