/* The transition matrix of the states that can be reached, and a first guess at their law. */
#ifndef LL_ANALYTIC_EXACT_BUILD_H
#define LL_ANALYTIC_EXACT_BUILD_H

#include "analytic/exact/count.h"
#include "analytic/linear/generator.h"

typedef struct {
    ll_generator generator;
    double *probability; /* by state of the matrix */
    double least;        /* once solved: sums of probability below this count as 0 */
    bool *is_reached;    /* ranked: for each state within the ceilings, whether the matrix has it */
    uint64_t *keys;      /* walked: those of the matrix's states */
} ll_exact_chain;

/* For a layout whose states are ranked. */
ll_status ll_build_chain(ll_exact_chain *chain, const ll_layout *layout, const ll_census *census,
                         const atomic_bool *stop, ll_arena *arena, ll_error *error);

#endif
