/* A first guess at the stationary law, made from the system alone. */
#ifndef LL_ANALYTIC_EXACT_START_H
#define LL_ANALYTIC_EXACT_START_H

#include "analytic/exact/moves.h"
#include "analytic/linear/generator.h"

/* Sets the weight of a state, given its moves and where they lead. Call it for each state in
 * order, with all weights 0 at first. */
void ll_guess_weight(ll_wide *weights, int index, const ll_state *state, const ll_moves *moves,
                     const int *targets);

/* The guess for a walked chain, whose states are in lexicographic order. False when out of memory.
 */
bool ll_guess_from_matrix(const ll_generator *generator, double *probability);

#endif
