/* The counters of a class or a customer chain, each with its demands on the resources. */
#ifndef LL_ANALYTIC_EXACT_COUNTERS_H
#define LL_ANALYTIC_EXACT_COUNTERS_H

#include "analytic/exact/layout.h"

/* These append to a layout that has room. A failure shows in the arena. */
void ll_add_class_counters(ll_layout *layout, int k, const int *cuts, ll_arena *arena);
void ll_add_customer_counters(ll_layout *layout, int c, ll_arena *arena);

/* The calls that a counter has room for when the system is otherwise empty. */
int ll_most_calls(const ll_counter *counter);

/* The slots that all links of a route have. */
int ll_slots_of(const ll_system *system, const ll_route *route);

/* The first slots that a call may have on a route, or 1 without a spectrum; 0 if it never fits. */
int ll_places_on(const ll_system *system, const ll_route *route);

#endif
