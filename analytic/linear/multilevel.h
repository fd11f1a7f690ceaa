/* Multilevel aggregation: sweeps even out neighbouring states, and a smaller chain of their groups
 * moves probability over long distances and slow transitions. Nothing is ever subtracted. */
#ifndef LL_ANALYTIC_LINEAR_MULTILEVEL_H
#define LL_ANALYTIC_LINEAR_MULTILEVEL_H

#include "analytic/linear/generator.h"

typedef struct ll_level ll_level;

/* For each state, while the states are being grouped. */
enum { LL_GROUPING_BYTES = 5 * sizeof(int) + 2 * sizeof(double) };

/* What the levels of a usual chain take, once they are built. */
double ll_levels_bytes(double states, double transitions);

/* The levels for flows like those under `probability`, which the cycles then change in place.
 * Lowers `bytes` by what it takes; LL_TOO_LARGE if they do not suffice. Sets no message. */
ll_status ll_build_levels(ll_level **top, const ll_generator *generator, double *probability,
                          double *bytes, ll_arena *arena);

/* Moves probability between the groups. Sweeps must follow, to smooth their edges. One factor for a
 * whole group corrects a smooth error by only about half; a `boost` from 0 to below 1 enlarges it.
 */
void ll_correct(const ll_level *level, double boost);

#endif
