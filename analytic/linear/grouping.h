/* Groups of states between which probability moves quickly. */
#ifndef LL_ANALYTIC_LINEAR_GROUPING_H
#define LL_ANALYTIC_LINEAR_GROUPING_H

#include "analytic/linear/generator.h"

typedef struct {
    int count;
    int *group;   /* by state */
    int *members; /* the states, group after group */
    int *first;   /* group g's are members[first[g]] to members[first[g + 1] - 1] */
} ll_grouping;

/* Pairs states, then pairs the pairs, `passes` times in all, judging by the flows under these
 * probabilities. There are fewer groups than states. False when out of memory. */
bool ll_group_states(ll_grouping *grouping, const ll_generator *generator,
                     const double *probability, int passes, ll_arena *arena);

#endif
