/* The transition matrix of the states that can be reached, and a first guess at their law. */
#ifndef LL_ANALYTIC_EXACT_BUILD_H
#define LL_ANALYTIC_EXACT_BUILD_H

#include "analytic/exact/count.h"
#include "analytic/linear/generator.h"

typedef struct {
    ll_generator generator;
    double *probability; /* by state of the matrix */
    bool *is_reached;    /* by state of the walk; those that are make the matrix, in that order */
} ll_exact_chain;

ll_status ll_build_chain(ll_exact_chain *chain, const ll_layout *layout, const ll_census *census,
                         ll_arena *arena, ll_error *error);

#endif
