/* A class without traffic is given the losses of one stray arrival. The formulas take that to be a
 * single call, but the calls of a stray batch also stand in one another's way. */
#ifndef LL_ANALYTIC_STRAY_BATCHES_H
#define LL_ANALYTIC_STRAY_BATCHES_H

#include "analytic/method.h"

/* Corrects the call congestion and the shares of each class that has batches and no traffic. They
 * become NaN where the method cannot give them as well as it gave the rest of the solution. */
ll_status ll_measure_stray_batches(const ll_method *method, const ll_system *system,
                                   ll_solution *solution, ll_error *error);

#endif
