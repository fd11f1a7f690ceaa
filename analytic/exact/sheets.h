/* Tells the solver which states form a regular grid, so that it can sweep them in waves. */
#ifndef LL_ANALYTIC_EXACT_SHEETS_H
#define LL_ANALYTIC_EXACT_SHEETS_H

#include "analytic/exact/build.h"

/* Sets the generator's `sheet`, unless queues have an order. A sheet is the states that differ only
 * in the two counters with the most room. False when out of memory. */
bool ll_label_sheets(ll_exact_chain *chain, const ll_layout *layout, ll_arena *arena);

#endif
