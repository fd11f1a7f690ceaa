/* A product form as a sum over counts, Kobayashi and Mark's eqs. (13)-(16) and (21).
 *
 * A factor is a count n of calls or customers, with a weight from ll_call_weights(). Each of
 * them holds units of some resources, and each resource weighs its total: a link by 1 up to its
 * capacity, a closed chain by 1 at its population alone, a station by ll_station_weights(). */
#ifndef LL_ANALYTIC_NETWORK_FACTORS_H
#define LL_ANALYTIC_NETWORK_FACTORS_H

#include "analytic/network/stations.h"
#include "analytic/network/traffic.h"

enum { LL_NONE = -1 };

typedef enum { LL_LINK_RESOURCE, LL_CHAIN_RESOURCE, LL_STATION_RESOURCE } ll_resource_kind;

typedef struct {
    ll_resource_kind kind;
    int capacity;
    int users;              /* factors */
    const ll_wide *weights; /* a station's */
} ll_resource;

typedef struct {
    int resource, units;
} ll_use;

typedef struct {
    ll_use *uses;
    int use_count;
    ll_arrivals arrivals;
    int most_calls;
    const ll_route *route; /* whose congestion is wanted, or NULL */
    /* A resource among the uses, or LL_NONE. The factor then has further states, of no weight, in
     * which a customer on its way holds one more unit of it: they give what an arrival sees. */
    int arrival;

    double mean_calls, time_congestion, call_congestion;
    double arrival_weight; /* of those further states, had they any, over the constant G */
} ll_factor;

typedef struct {
    ll_traffic traffic;
    ll_queueing queueing;
    ll_resource *resources; /* the links, then the chains, then the stations */
    ll_factor *factors;
    int resource_count, factor_count;

    bool *is_isolated;   /* for each link: it shares no traffic, and link/ solves it */
    int *stream_factor;  /* LL_NONE on an isolated link */
    int *step_factor;    /* for a closed chain's step at a station that slows, else LL_NONE */
    int *arrival_factor; /* for each resource, or LL_NONE */
} ll_network;

/* Needs a product form. Leaves out the stations' weights. */
ll_status ll_list_factors(const ll_system *system, ll_network *network, ll_arena *arena,
                          ll_error *error);

static inline int ll_chain_resource(const ll_system *system, int chain)
{
    return system->link_count + chain;
}

static inline int ll_station_resource(const ll_system *system, int station)
{
    return system->link_count + system->chain_count + station;
}

static inline int ll_factor_states(const ll_factor *factor)
{
    return (factor->most_calls + 1) * (factor->arrival == LL_NONE ? 1 : 2);
}

/* SplitMix64's finalizer. Plans take sums of these for signatures, so one must not be a small
 * multiple of another, as with a hash that starts by multiplying. */
static inline uint64_t ll_scramble(uint64_t x)
{
    x += 0x9E3779B97F4A7C15U;
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9U;
    x = (x ^ x >> 27) * 0x94D049BB133111EBU;
    return x ^ x >> 31;
}

#endif
