/* From the chains' integrals to the rows. */
#ifndef LL_SIM_VECTOR_TALLY_H
#define LL_SIM_VECTOR_TALLY_H

#include "sim/engine.h"
#include "sim/vector/ensemble.h"

/* A sample stands for `stride` steps. The occupancy times are the caller's to fill. */
void ll_ensemble_tally(const ll_ensemble *ensemble, const ll_system *system, ll_tally *tally);

/* One time unit of a link that stays empty. */
void ll_tally_without_traffic(const ll_system *system, ll_tally *tally);

#endif
