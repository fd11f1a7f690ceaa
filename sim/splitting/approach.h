/* The tilts that a plan needs beside its ladders. */
#ifndef LL_SIM_SPLITTING_APPROACH_H
#define LL_SIM_SPLITTING_APPROACH_H

#include "sim/splitting/draft.h"

/* A link does not fill along its ladder: calls that last long come first, and brief ones at the
 * last moment. A rung's approach is the row of tilts that the link passes on its way to that rung.
 * Adds those of the plan's tilts 1 to `rungs`. */
void ll_add_approaches(ll_draft *draft, int rungs);

/* A class that seldom calls may still be what fills the link, and a pilot would never see it. The
 * invitation is the tilt that brings such classes in. These add it, if there are any: to a draft,
 * and to the new plan of the first pilot. */
void ll_add_invitation(ll_draft *draft);
void ll_start_with_invitation(const ll_split_link *link, ll_plan *plan);

#endif
