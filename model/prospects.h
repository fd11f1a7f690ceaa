/* What a system's layout alone says about a class's or a step's blocking. */
#ifndef LL_MODEL_PROSPECTS_H
#define LL_MODEL_PROSPECTS_H

#include "model/system.h"

/* Of a class's, a step's or a station's row: whether anything arrives to it. */
bool ll_row_has_traffic(const ll_system *system, const ll_row *row);

/* The units, before compression, up to which a class's calls on a route may fill a link. */
int ll_room_on(const ll_link *link, const ll_class *class, const ll_route *route);

/* The most calls that a class can have in progress, alone in the system and without its rule. */
double ll_room_for_calls(const ll_system *system, const ll_class *class);

/* The least units x time that a call takes from a link, in any mode and however compressed. */
double ll_least_work(const ll_link *link, const ll_class *class, const ll_hop *hop);

/* Of a congestion row: whether even an empty system has no room for the call. */
bool ll_is_too_wide(const ll_system *system, const ll_row *row);

/* For each link, the units in use if every source and customer held it at once. Infinite
 * where Poisson traffic passes with no limit on its calls. */
void ll_peak_demands(const ll_system *system, double *peaks);

/* Of a congestion row: true only if the call fits even at the peaks from ll_peak_demands(). */
bool ll_cannot_block(const ll_system *system, const ll_row *row, const double *peaks);

#endif
