#ifndef LL_ANALYTIC_DEFAULT_METHOD_H
#define LL_ANALYTIC_DEFAULT_METHOD_H

#include "analytic/method.h"

/* ll_default_method(), for a system without redials. The formula for redials builds on it. */
ll_status ll_default_without_redials(const ll_system *system, const ll_method **method,
                                     ll_error *error);

#endif
