/* The limited-availability group. Its method is declared in common.h. */
#ifndef LL_ANALYTIC_ROUTES_LINK_GROUP_H
#define LL_ANALYTIC_ROUTES_LINK_GROUP_H

#include "analytic/method.h"

/* What solving would take, for a system that the method accepts. */
ll_status ll_link_group_steps(const ll_system *system, double *steps, ll_error *error);

#endif
