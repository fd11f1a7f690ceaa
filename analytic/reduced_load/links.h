/* A network's links, each solved as if the others blocked independently of it. */
#ifndef LL_ANALYTIC_REDUCED_LOAD_LINKS_H
#define LL_ANALYTIC_REDUCED_LOAD_LINKS_H

#include "analytic/link/feeds.h"
#include "analytic/network/traffic.h"

/* The streams that one link blocks alike: those of one bandwidth and reservation, or one class of
 * finite sources. */
typedef struct {
    int bandwidth, reservation;
    double load;
    double blocked, lost; /* the link's time and call congestion */
} ll_gate;

typedef struct {
    ll_traffic traffic;
    ll_gate *gates;   /* link l has those from first_gate[l] to the next link's first */
    double *admitted; /* for each gate: the share of arrivals that it lets through */
    int gate_count;
    int *first_gate;
    int *crossing_gate;
    int *route_gates; /* stream s has those from first_route_gate[s] to the next stream's first */
    int *first_route_gate;

    ll_system *finite;    /* for each link: its own system if it follows finite sources */
    int simplified_links; /* those that have finite sources, but too many to follow */
    ll_feed *feeds;       /* scratch, as are the next two */
    ll_wide *weights, *tails;
    double sweep_steps;
} ll_reduced_links;

ll_status ll_list_gates(const ll_system *system, ll_reduced_links *links, ll_arena *arena,
                        ll_error *error);

/* Solves each link in turn, with loads thinned by the latest `admitted` of the others. */
ll_status ll_sweep_links(ll_reduced_links *links, ll_error *error);

/* Fills the streams' results from the gates. */
void ll_combine_gates(ll_reduced_links *links);

#endif
