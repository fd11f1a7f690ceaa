/* The finite classes of the recursion. Those that the link treats alike form a group, and the
 * state needs only the group's calls: which sources hold them does not depend on the rest. A class
 * with a limit is a group of its own. */
#ifndef LL_ANALYTIC_LINK_GROUPS_H
#define LL_ANALYTIC_LINK_GROUPS_H

#include "analytic/link/state.h"
#include "analytic/series.h"

typedef struct {
    const ll_class *class;
    ll_outcome *outcome;
} ll_member;

typedef struct {
    ll_member *members; /* the first stands for all in its modes and spans */
    int member_count;
    int most_calls;
    int narrowest, widest; /* of the modes that can be given */

    ll_series *before; /* before[i]: the weights of n calls among the first i members */
    ll_wide *tallies;  /* what an arrival would meet, for each number of calls */
} ll_group;

/* By falling `most_calls`. NULL when out of memory. */
ll_group *ll_list_groups(ll_link_state *state, int *count);

ll_cost ll_group_cost(const ll_group *group);

/* A close lower bound, found quickly, on the combinations of the groups' calls that fit. */
double ll_fewest_combinations(const ll_group *groups, int count, int limit);

/* Makes a group ready for the functions below. Check the arena. */
void ll_start_group(ll_group *group, ll_arena *arena);

/* The load that brings the group to `calls` calls: (N - n + 1) a for a single class. */
ll_wide ll_group_load(const ll_group *group, int calls);

/* Counts in the weights of the occupancies first..last, at which the group has `calls` calls. */
void ll_tally_group(ll_group *group, const ll_link *link, int calls, const ll_wide *weights,
                    ll_span occupancies);

/* Fills what each member's arrivals see. Check the arena. */
void ll_finish_group(const ll_group *group, ll_arena *arena);

#endif
