/* The paths of one run. The trunk follows the true rates and only supplies common states. From each
 * of those an excursion sets out with weight 1, and is measured until it is in a common state
 * again. Every stretch of a true path belongs to exactly one such excursion, so their sum is
 * unbiased.
 *
 * Between legs, an excursion whose weight times importance has grown is split into copies that
 * share its weight. One where it has shrunk is ended at random, and a survivor takes the weight of
 * those that end. Neither changes the mean of anything. */
#ifndef LL_SIM_SPLITTING_TREE_H
#define LL_SIM_SPLITTING_TREE_H

#include "sim/splitting/leg.h"

/* Copies that wait for their turn. One entry holds any number, so memory is bounded. */
typedef struct {
    ll_split_state state;
    double weight, copies;
} ll_fork;

/* A pilot's plan may overrate states that no pilot has seen, by any factor. So once a tilt has led
 * paths for `first_quota` steps, and again after each `quota`, its part in the plan is cut. */
typedef struct {
    double *log_scales; /* the plan's */
    double first_quota, quota;
    double led[LL_MOST_TILTS];
    int leader;
    int64_t steps_seen;
    bool has_cut;
} ll_pruner;

typedef struct {
    ll_walker walker;
    ll_split_state trunk, branch;
    ll_fork *forks;
    int fork_count;
    double most_steps; /* past this many, nothing is split any more */

    ll_pruner *pruner; /* a pilot's, whose walker also takes samples; or NULL */
    ll_watch *watch;   /* or NULL */
    bool reports_calls;
    int64_t next_look, reported;
} ll_tree;

/* With an empty link, no watch and no bound on its steps. False when out of memory. */
bool ll_tree_init(ll_tree *tree, const ll_split_link *link, const ll_plan *plan, ll_xoshiro random,
                  ll_arena *arena);

/* Each takes the trunk this many legs further: without excursions, and with them. */
ll_status ll_tree_settle(ll_tree *tree, int64_t legs, ll_error *error);
ll_status ll_tree_grow(ll_tree *tree, int64_t legs, ll_error *error);

/* Tells the watch of the calls so far. LL_STOPPED if it says so. */
ll_status ll_tree_look(ll_tree *tree, ll_error *error);

#endif
