#ifndef LL_ANALYTIC_REDUCED_LOAD_GATES_H
#define LL_ANALYTIC_REDUCED_LOAD_GATES_H

#include "analytic/reduced_load/links.h"

/* Sets up all of `links`, and works out the cost of a sweep. */
ll_status ll_list_gates(const ll_system *system, ll_reduced_links *links, ll_arena *arena,
                        ll_error *error);

#endif
