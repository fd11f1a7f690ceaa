/* What a system obeys, whatever its policies. These tell a search where it may start and stop.
 * Each lists the features for which it holds, and claims nothing beside any other. */
#ifndef LL_SIZE_BOUNDS_H
#define LL_SIZE_BOUNDS_H

#include "model/system.h"

/* For each link, the mean units that it must carry if the classes are to meet their targets at
 * this factor on the loads. No less capacity will do. `stretch` is at least T / C. */
void ll_least_carried(const ll_system *system, double factor, double stretch, double *units);

/* Whether that is more than some link has. `units` is scratch space. */
bool ll_is_overloaded(const ll_system *system, double factor, double *units);

/* Whether, at this factor on the loads and at every smaller one, the link is so seldom crowded
 * that all targets are met. */
bool ll_is_surely_light(const ll_system *system, double factor);

/* Whether blocking cannot oscillate between this capacity and `span` units more: narrow calls vary
 * so much that they blur the steps of wider ones, and no threshold is near the top. */
bool ll_is_smooth(const ll_system *system, int unit, int span);

/* The occupancy moves in steps of this, and other units of capacity change no admission. */
int ll_common_unit(const ll_system *system);

/* The mean calls of classes and open chains in progress if none were lost, at most. */
double ll_offered_calls(const ll_system *system);

/* The longest mean time that a call of the class can stay. */
double ll_longest_stay(const ll_system *system, const ll_class *class);

#endif
