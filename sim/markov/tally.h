/* From the chains' integrals to the rows. */
#ifndef LL_SIM_MARKOV_TALLY_H
#define LL_SIM_MARKOV_TALLY_H

#include "sim/engine.h"
#include "sim/markov/chains.h"

/* A sample stands for `stride` steps. The occupancy times are the caller's to fill. */
void ll_chains_tally(const ll_chains *chains, const ll_system *system, ll_tally *tally);

/* One time unit of a link that stays empty. */
void ll_tally_without_traffic(const ll_system *system, ll_tally *tally);

#endif
