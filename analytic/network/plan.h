/* The order in which factors are convolved: a forest of joins. A resource is summed out at the
 * join that brings in its last user, so a part's table lists only the totals on its border. */
#ifndef LL_ANALYTIC_NETWORK_PLAN_H
#define LL_ANALYTIC_NETWORK_PLAN_H

#include "analytic/network/factors.h"

/* A resource that a part uses and has not yet summed out. */
typedef struct {
    int resource, users;
    int reach, step;    /* its total is a multiple of the step, up to the reach */
    uint64_t signature; /* equal for resources whose totals are always equal */
} ll_border;

typedef struct {
    int halves[2]; /* LL_NONE in a leaf. Parts come after their halves */
    int parent;    /* LL_NONE in a root */
    int factor;    /* LL_NONE in a join, and in a leaf that stands for no calls at all */
    ll_border *borders;
    int border_count;
    double states; /* at most */
    double steps;  /* of one pass over the join */
} ll_part;

typedef struct {
    ll_part *parts; /* part f is factor f's leaf */
    int part_count;
    int *closing_part; /* for each resource that has users */
    ll_cost cost;
} ll_plan;

/* Lower than a link's limit, since reduced load can stand in. */
#define LL_MOST_NETWORK_STEPS 2e10

static inline bool ll_plan_is_affordable(const ll_plan *plan)
{
    return ll_is_affordable(plan->cost) && plan->cost.steps <= LL_MOST_NETWORK_STEPS;
}

/* The part at which the last link of a route is summed out. */
static inline int ll_route_closing(const ll_plan *plan, const ll_route *route)
{
    int part = 0;
    for (int h = 0; h < route->hop_count; h++)
        part = ll_max(part, plan->closing_part[route->hops[h].link]);
    return part;
}

/* Fills the factors' results. */
ll_status ll_follow_plan(ll_network *network, const ll_plan *plan, const atomic_bool *stop,
                         ll_arena *arena, ll_error *error);

#endif
