/* Works out what a system's states are made of. */
#ifndef LL_ANALYTIC_EXACT_LAY_OUT_H
#define LL_ANALYTIC_EXACT_LAY_OUT_H

#include "analytic/exact/layout.h"

/* `cuts` gives the most callers who may wait to redial, by class. It may be NULL where no class
 * redials. LL_TOO_LARGE for a spectrum with too many places for a call. */
ll_status ll_lay_out(ll_layout *layout, const ll_system *system, const int *cuts, ll_arena *arena,
                     ll_error *error);

#endif
