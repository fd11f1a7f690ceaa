/* Any number of callers may wait to redial, but a chain must be finite. So each class that redials
 * has a cut: a caller who finds that many waiting gives up. The cuts grow until they do not matter.
 */
#ifndef LL_ANALYTIC_EXACT_CUTS_H
#define LL_ANALYTIC_EXACT_CUTS_H

#include "analytic/exact/build.h"

typedef struct {
    int *most_waiting; /* by class; 0 without redials */
    double *at_cut;    /* by class: the probability that so many wait, in the last chain */
} ll_cuts;

/* The first cuts to try. False when out of memory. */
bool ll_cuts_init(ll_cuts *cuts, const ll_system *system, ll_arena *arena);

/* Before solving: LL_NOT_APPLICABLE if some callers would redial for ever. */
ll_status ll_check_callers_leave(const ll_layout *layout, const ll_exact_chain *chain,
                                 ll_error *error);

/* After solving: raises each cut whose states add to any value of the solution, and tells whether
 * there was one. LL_NOT_APPLICABLE if the number waiting grows without end. */
ll_status ll_raise_cuts(ll_cuts *cuts, const ll_layout *layout, const ll_exact_chain *chain,
                        const ll_solution *solution, bool *has_raised, ll_error *error);

#endif
