/* A link does not fill along its ladder: calls that last long come first, and brief ones at the
 * last moment. A rung's approach is the row of tilts that the link passes on its way to that rung.
 */
#ifndef LL_SIM_SPLITTING_APPROACH_H
#define LL_SIM_SPLITTING_APPROACH_H

#include "sim/splitting/draft.h"

/* Adds those of the plan's tilts 1 to `rungs`. */
void ll_add_approaches(ll_draft *draft, int rungs);

#endif
