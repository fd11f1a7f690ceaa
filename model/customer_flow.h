/* Where a chain's customers go, and whether the stations can keep up. A blocked customer goes
 * on, so blocking changes none of this. */
#ifndef LL_MODEL_CUSTOMER_FLOW_H
#define LL_MODEL_CUSTOMER_FLOW_H

#include "model/system.h"

/* Checks what ll_customer_chain promises, and sets its steps' visits. On LL_BAD_INPUT, `step` is
 * the place in the chain of the step at fault. */
ll_status ll_route_chain(ll_system *system, const ll_customer_chain *chain, int *step,
                         ll_error *error);

/* LL_BAD_INPUT if open chains bring the station as much work as it can do. Needs the visits. */
ll_status ll_check_stability(const ll_system *system, int station, ll_error *error);

#endif
