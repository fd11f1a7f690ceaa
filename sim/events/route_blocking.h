/* Time congestion in a network, at a cost per event that does not grow with the network.
 *
 * A hop is closed while its link is too full for it, and a route is blocked while any hop is
 * closed. Where no link has many routes, every closing and opening is timed. Otherwise the links
 * are looked at, at Poisson instants, and a bit for each look lets one pass over the routes count
 * 64 of them. Classes that their links alone do not decide are left to sim/events/looks.h. */
#ifndef LL_SIM_EVENTS_ROUTE_BLOCKING_H
#define LL_SIM_EVENTS_ROUTE_BLOCKING_H

#include "sim/events/run.h"

/* A hop of the route of a class or a loss step. */
typedef struct {
    int link;
    int ceiling;  /* the hop is closed while the link's occupancy is above this */
    int activity; /* whose route it is on */
} ll_gate;

typedef struct {
    double time;
    double since;    /* timed: when it was last blocked */
    int closed_hops; /* timed */
    uint64_t looks;  /* sampled: those in which it was blocked, while they are being counted */
} ll_blocked;

typedef struct {
    ll_run *run;
    ll_blocked *routes; /* by activity, for classes and steps */
    int route_count;
    ll_gate *gates; /* by link and then ceiling, with a stop before and after each link's */
    int gate_count;
    bool is_timed;
    bool needs_updates; /* it is timed, and has some route to time */

    int *first_open; /* timed: for each link, among the gates */

    int *distinct;   /* sampled: the first of each run of like gates, and then the end */
    uint64_t *looks; /* sampled: for each of those, a bit for each look */
    int distinct_count, look_count;
    double calls_per_look, calls_at_last_count, sampled_time;
} ll_route_blocking;

/* Failure shows in the run's arena. */
void ll_blocking_start(ll_route_blocking *blocking, ll_run *run);

/* If it needs updates: a link's occupancy has changed. */
void ll_blocking_update(ll_route_blocking *blocking, int link, int occupancy, double now);

/* If it is not timed: the LL_SNAPSHOT event in `slot` is due, this many calls into the measured
 * span. */
void ll_blocking_look(ll_route_blocking *blocking, const int *occupancy, size_t slot,
                      int64_t calls_done);

void ll_blocking_before_rebase(ll_route_blocking *blocking);
void ll_blocking_begin_measuring(ll_route_blocking *blocking, int64_t calls);
void ll_blocking_report(ll_route_blocking *blocking, ll_tally *tally);

#endif
