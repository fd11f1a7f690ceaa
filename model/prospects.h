/* What a system's layout alone says about a class's or a step's blocking. */
#ifndef LL_MODEL_PROSPECTS_H
#define LL_MODEL_PROSPECTS_H

#include "model/system.h"

/* Of a class's, a step's or a station's row: whether anything arrives to it. */
bool ll_row_has_traffic(const ll_system *system, const ll_row *row);

/* Of a congestion row: whether even an empty system has no room for the call. */
bool ll_is_too_wide(const ll_system *system, const ll_row *row);

/* For each link, the units in use if every source and customer held it at once. Infinite
 * where Poisson traffic passes. */
void ll_peak_demands(const ll_system *system, double *peaks);

/* Of a congestion row: true only if the call fits even at those peaks. */
bool ll_cannot_block(const ll_system *system, const ll_row *row, const double *peaks);

#endif
