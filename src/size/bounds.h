/* What any link obeys, whatever its policies. These tell a search where it may start and stop. */
#ifndef LL_SIZE_BOUNDS_H
#define LL_SIZE_BOUNDS_H

#include "model/system.h"

/* The mean units that the classes with targets must carry to meet them, at this factor on the
 * loads. No link of less capacity will do. `stretch` is at least T / C. */
double ll_least_carried(const ll_system *system, double factor, double stretch);

/* Whether, at this factor on the loads and at every smaller one, the link is so seldom crowded
 * that all targets are met. */
bool ll_is_surely_light(const ll_system *system, double factor);

/* Whether blocking cannot oscillate between this capacity and `span` units more: narrow calls vary
 * so much that they blur the steps of wider ones, and no threshold is near the top. */
bool ll_is_smooth(const ll_system *system, int unit, int span);

/* The mean calls in progress if none were lost, at most. */
double ll_offered_calls(const ll_system *system);

#endif
