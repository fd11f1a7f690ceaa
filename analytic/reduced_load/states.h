/* The fixed point of the links' blocking, which is Erlang's when all bandwidths are 1. */
#ifndef LL_ANALYTIC_REDUCED_LOAD_STATES_H
#define LL_ANALYTIC_REDUCED_LOAD_STATES_H

#include "analytic/reduced_load/links.h"

/* Writes the state that an empty network settles in. With alternatives, it also finds the one that
 * a full network settles in, and says so if that is another. */
ll_status ll_settle_links(ll_reduced_links *links, ll_solution *solution, ll_arena *arena,
                          ll_error *error);

/* The least that this takes. */
ll_cost ll_settling_cost(const ll_reduced_links *links);

#endif
