/* The values of one swept key: a list, or a range from `from` with two of step, to and points. */
#ifndef LL_CONFIG_SWEEP_VALUES_H
#define LL_CONFIG_SWEEP_VALUES_H

#include "src/config/tree.h"

/* 0 after an error. `axis` is the group that may hold `points`. */
int ll_count_values(const ll_node *group, const ll_node *axis, ll_diagnostics *diagnostics);

/* NULL when out of memory. */
ll_node *ll_list_values(const ll_node *group, int count, ll_arena *arena);

#endif
