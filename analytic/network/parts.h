/* The forest that planner.c grows, and the size of a join before it is made. */
#ifndef LL_ANALYTIC_NETWORK_PARTS_H
#define LL_ANALYTIC_NETWORK_PARTS_H

#include "analytic/network/plan.h"

enum { LL_PARTS_PER_FACTOR = 4 }; /* at most: its leaf and a join, each perhaps summed out alone */

typedef struct {
    const ll_network *network;
    ll_plan *plan;
    ll_arena *arena;
    int *root;         /* for each part: an ancestor, or itself */
    ll_border *merged; /* scratch, with `place` giving each resource's index plus 1 */
    int *place;
} ll_forest;

/* With a leaf for each factor. False when out of memory. */
bool ll_start_forest(const ll_network *network, ll_plan *plan, ll_forest *forest, ll_arena *arena);

int ll_root_of(ll_forest *forest, int part);

/* A bound on the states that these roots would have together. */
double ll_joint_states(ll_forest *forest, const int *parts, int count);

/* Joins two roots, or sums out what `left` uses alone if `right` is LL_NONE. Adds the cost. */
int ll_join_parts(ll_forest *forest, int left, int right);

#endif
