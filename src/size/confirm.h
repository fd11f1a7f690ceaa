/* An approximate answer, held against the exact chain or a simulation. */
#ifndef LL_SIZE_CONFIRM_H
#define LL_SIZE_CONFIRM_H

#include "src/size/size.h"

/* Applies the answer's settings to the point as --set would, and fills in the classes' truth. */
ll_status ll_confirm(const ll_size_plan *plan, const ll_scenario *scenario, int point,
                     ll_size_answer *answer, ll_error *error);

#endif
