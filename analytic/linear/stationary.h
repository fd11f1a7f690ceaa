/* The stationary law of a sparse irreducible chain, with a small relative error in every state. */
#ifndef LL_ANALYTIC_LINEAR_STATIONARY_H
#define LL_ANALYTIC_LINEAR_STATIONARY_H

#include "analytic/linear/iteration.h"

/* As ll_iterate_to_stationary(), but for one state too, and by elimination where that is cheaper or
 * iteration fails. */
ll_status ll_find_stationary(const ll_generator *generator, double *probability, ll_budget budget,
                             ll_stationary *outcome, ll_error *error);

#endif
