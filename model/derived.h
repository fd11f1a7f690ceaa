/* The rows that follow from each class's lost and offered calls, by counting alone. They are the
 * same for every engine and method, and no journal stores them. */
#ifndef LL_MODEL_DERIVED_H
#define LL_MODEL_DERIVED_H

#include "model/system.h"

/* Sets the derived rows' amounts and bases in a replication's tally. */
void ll_derive_tally(const ll_system *system, double *amount, double *base);

/* Sets the derived rows of a solution. False when out of memory. */
bool ll_derive_values(const ll_system *system, double *values);

#endif
