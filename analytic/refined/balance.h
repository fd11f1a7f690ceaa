/* The fixed point of the occupancy distribution and the mean mix at each level. */
#ifndef LL_ANALYTIC_REFINED_BALANCE_H
#define LL_ANALYTIC_REFINED_BALANCE_H

#include "analytic/common.h"
#include "analytic/refined/closure.h"

typedef struct {
    ll_cell *cells; /* level after level, one for each mode */
    double *probability;
} ll_balance;

ll_cost ll_balance_cost(const ll_levels *levels);

/* No convergence is LL_FAILED. */
ll_status ll_find_balance(ll_balance *balance, const ll_levels *levels, const atomic_bool *stop,
                          ll_arena *arena, ll_error *error);

#endif
