/* A network's links, each solved as if the others blocked independently of it. */
#ifndef LL_ANALYTIC_REDUCED_LOAD_LINKS_H
#define LL_ANALYTIC_REDUCED_LOAD_LINKS_H

#include "analytic/link/gates.h"
#include "analytic/network/traffic.h"

/* Keeps thinned traffic from vanishing, and so a link's model the same. */
#define LL_LEAST_LOAD 1e-200

enum { LL_NO_GATE = -1, LL_NO_CHOOSER = -1 };

/* A gate on the way of some routes of a class. */
typedef struct {
    int gate;
    uint16_t routes; /* one bit for each */
    bool ends_link;  /* the next passage is on another link */
} ll_passage;

/* A route's chances, for a call that its class's limit lets in. */
typedef struct {
    double accepts;
    double reached; /* that the route is chosen, if it accepts */
} ll_chances;

/* A class with alternatives or a limit on its calls. Its streams are offered only a part of its
 * traffic. The limit counts as one more link, which all its routes use and no other class does. */
typedef struct {
    ll_arrivals arrivals;
    int first_stream, stream_count;
    bool is_random;             /* in its choice of a route */
    int limit_gate;             /* or LL_NO_GATE */
    const ll_passage *passages; /* if its routes share links; else NULL */
    int passage_count;
} ll_chooser;

/* A gate holds a link's streams of one bandwidth and reservation: all the Poisson ones, or those of
 * one other class. */
typedef struct {
    ll_traffic traffic;
    ll_gate *gates; /* link l has those from first_gate[l] to the next link's first; then limits */
    int gate_count;
    int *first_gate;
    int *crossing_gate;
    int *route_gates; /* stream s has those from first_route_gate[s] to the next stream's first */
    int *first_route_gate;

    ll_chooser *choosers;
    int chooser_count;
    int *stream_chooser;     /* or LL_NO_CHOOSER */
    int simplified_choosers; /* those whose routes share links, but are too many to follow */

    ll_system *followed;  /* for each link: its own system, if it has more than Poisson streams */
    int simplified_links; /* those that have finite sources, but too many to follow */
    ll_gate_scratch scratch;
    double sweep_steps;
    const atomic_bool *stop;
} ll_reduced_links;

/* The share of a stream's arrivals that its gates let through, leaving out one or LL_NO_GATE. */
static inline double ll_passed(const ll_reduced_links *links, int stream, int left_out)
{
    double passed = 1;
    for (int i = links->first_route_gate[stream]; i < links->first_route_gate[stream + 1]; i++)
        passed *=
            links->route_gates[i] == left_out ? 1 : links->gates[links->route_gates[i]].admitted;
    return passed;
}

/* 1 - prod (1 - B), summed hop by hop so that small values keep their digits. No mean calls. */
static inline ll_losses ll_route_losses(const ll_reduced_links *links, int stream)
{
    ll_losses sum = {0};
    for (int i = links->first_route_gate[stream]; i < links->first_route_gate[stream + 1]; i++) {
        const ll_gate *gate = &links->gates[links->route_gates[i]];
        sum.time_congestion += (1 - sum.time_congestion) * gate->blocked;
        sum.call_congestion += (1 - sum.call_congestion) * gate->lost;
    }
    return sum;
}

#endif
