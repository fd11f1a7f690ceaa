/* Which systems the exact chain covers. */
#ifndef LL_ANALYTIC_EXACT_SCOPE_H
#define LL_ANALYTIC_EXACT_SCOPE_H

#include "model/system.h"

/* LL_NOT_APPLICABLE, with the reason, where the system is no finite Markov chain. */
ll_status ll_check_scope(const ll_system *system, ll_error *error);

#endif
